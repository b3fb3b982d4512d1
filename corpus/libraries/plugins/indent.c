int tab_width(void);

int indent(int level) { return level * tab_width(); }
