extern const char limit, answer;

int main(void) { return limit != 7 || answer != 42; }
