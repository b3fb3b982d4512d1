#include "messages.h"

int first_message(void) { return MESSAGE_HELLO; }
