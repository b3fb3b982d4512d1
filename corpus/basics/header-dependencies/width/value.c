#include <stdlib.h>

#include "unit.h"

int height(void);

int main(int argc, char **argv) { return argc != 2 || PARTS * height() != atoi(argv[1]); }
