#define PARTS 12
