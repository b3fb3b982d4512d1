void add_format(void);

__attribute__((constructor)) static void enrol(void) { add_format(); }
