#include <stdio.h>

int main(int argc, char **argv) { return puts(argv[0]) < 0; }
