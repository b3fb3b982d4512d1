#define TITLE "notes"
int length(void);
int plain(void);
