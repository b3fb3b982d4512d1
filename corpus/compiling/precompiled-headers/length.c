int length(void) { return (int)strlen(TITLE); }
