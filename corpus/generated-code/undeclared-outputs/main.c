#include "revision.h"

int main(void) { return REVISION != 17; }
