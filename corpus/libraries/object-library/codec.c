static int formats;

void add_format(void) { formats++; }
int count_formats(void) { return formats; }
