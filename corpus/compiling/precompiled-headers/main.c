int main(void) { return length() != plain(); }
