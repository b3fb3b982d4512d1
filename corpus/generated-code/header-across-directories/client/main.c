#include "messages.h"

int first_message(void);

int main(void) { return first_message() != MESSAGE_HELLO; }
