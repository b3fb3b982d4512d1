#include <string.h>

int main(void) {
#ifdef ON_BOARD
  return strcmp(BOARD_NAME, "board") != 0;
#else
  return strcmp(BOARD_NAME, "desktop") != 0;
#endif
}
