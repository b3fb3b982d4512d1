#include <string.h>

const char *built_as(void);
void trace(const char *text);

int main(int argc, char **argv) {
#ifdef TRACING
  trace(built_as());
#endif
  return argc != 2 || strcmp(built_as(), argv[1]) != 0;
}
