#define LOCAL 1
static int step(void) { return LOCAL; }
