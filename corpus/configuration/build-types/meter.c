const char *built_as(void) { return BUILT_AS; }
