#include "period.h"

int period(void) { return 500; }
