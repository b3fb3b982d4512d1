#include "vault_export.h"

int vault_secret(void) { return 1234; }
VAULT_EXPORT int vault_opens(int code) { return code == vault_secret(); }
