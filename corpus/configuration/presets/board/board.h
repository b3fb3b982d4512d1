#define ON_BOARD
