#define PARTS 100
