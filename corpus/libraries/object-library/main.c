int count_formats(void);

int main(void) { return count_formats() != 1; }
