#include "stack.h"

static int values[8], depth;

void push(int value) { values[depth++] = value; }
int pop(void) { return depth > 0 ? values[--depth] : -1; }
