#include "config.h"

int files_kept(void) { return LOGBOOK_ROTATE ? 5 : 1; }
