#define EXPORT(name) .globl name; name:
