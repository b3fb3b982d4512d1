#define _GNU_SOURCE
#include <dlfcn.h>

int vault_opens(int code);

int main(void) { return !vault_opens(1234) || dlsym(RTLD_DEFAULT, "vault_secret"); }
