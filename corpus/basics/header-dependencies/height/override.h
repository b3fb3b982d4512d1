#define HEIGHT 2
