#include "table.c"

#ifdef SPEED
#error A definition for fast.c reached main.c
#endif

int speed(void), three(void);

int main(void) { return speed() != table[0] || three() != table[0]; }
