#include "stack.h"

int main(void) { return pop() != -1; }
