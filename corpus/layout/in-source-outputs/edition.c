#include "version.h"

int edition(void) { return EDITION; }
