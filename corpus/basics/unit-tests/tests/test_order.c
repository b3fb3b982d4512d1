#include "stack.h"

int main(void) {
  push(1);
  push(2);
  return pop() != 2 || pop() != 1;
}
