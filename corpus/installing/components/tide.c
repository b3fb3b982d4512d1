#include <tide/tide.h>

int tides_a_day(void) { return 2; }
