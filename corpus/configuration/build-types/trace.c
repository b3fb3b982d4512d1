#include <stdio.h>

void trace(const char *text) { puts(text); }
