static int step(void) { return 2; }
int alone(void) { return step(); }
