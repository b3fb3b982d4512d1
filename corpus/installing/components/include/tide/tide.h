int tides_a_day(void);
