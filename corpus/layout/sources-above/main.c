#include "period.h"

int main(void) { return period() != 500; }
