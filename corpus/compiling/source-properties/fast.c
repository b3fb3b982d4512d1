int speed(void) { return SPEED; }
