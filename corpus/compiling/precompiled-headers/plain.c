#ifdef TITLE
#error This file must not see the precompiled header
#endif

int plain(void) { return 5; }
