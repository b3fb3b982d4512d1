#include <dlfcn.h>

int tab_width(void) { return 4; }

int main(void) {
  void *plugin = dlopen(PLUGIN, RTLD_NOW);
  if (!plugin) return 2;
  int (*indent)(int) = (int (*)(int))dlsym(plugin, "indent");
  return indent(2) != 8;
}
