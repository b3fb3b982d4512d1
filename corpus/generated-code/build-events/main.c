#include <stdio.h>

int main(void) {
  char line[32];
  FILE *page = fopen("app/pages/welcome.txt", "r");
  return !page || !fgets(line, sizeof line, page) || fputs(line, stdout) < 0;
}
