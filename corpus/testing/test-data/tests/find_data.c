#include <stdio.h>
#include <string.h>

int main(int argc, char **argv) {
  char path[4096];
  if (argc != 2) return 2;
  if (strcmp(argv[1], "beside") == 0) {
    int folder = (int)(strlen(__FILE__) - strlen("find_data.c"));
    snprintf(path, sizeof path, "%.*sdata/sample.txt", folder, __FILE__);
  } else {
    snprintf(path, sizeof path, "%s", strcmp(argv[1], "defined") == 0 ? DATA_DIR "/sample.txt" : argv[1]);
  }
  return fopen(path, "r") == NULL;
}
