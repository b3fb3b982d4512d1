#include <string.h>

const char *level(void);

int main(int argc, char **argv) { return argc != 2 || strcmp(level(), argv[1]) != 0; }
