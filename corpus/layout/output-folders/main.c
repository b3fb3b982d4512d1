int cells(void);

int main(void) { return cells() != 64; }
