#ifdef LOCAL
#error The code before each include is missing
#endif

int alone(void);

int main(void) { return step() + alone() != 3; }
