#include <tide/tide.h>

int main(void) { return tides_a_day() != 2; }
