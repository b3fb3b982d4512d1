#include "config.h"

const char *level(void) { return LOGBOOK_LEVEL; }
