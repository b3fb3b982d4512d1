#if __has_include("override.h")
#include "override.h"
#else
#define HEIGHT 1
#endif

int height(void) { return HEIGHT; }
