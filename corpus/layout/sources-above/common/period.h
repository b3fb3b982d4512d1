int period(void);
