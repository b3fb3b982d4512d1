int edition(void);

int main(void) { return edition() != 2; }
