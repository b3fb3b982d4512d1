// Text with generator expressions in it: $<NAME:argument,argument>. The input is bytes, one code point each.
grammar Genex;

// Outside an expression the punctuation is plain text. So is a "$<" that nothing closes; the adapter retypes it.
text: (expression | TEXT | COLON | COMMA | CLOSE)* EOF;

expression: OPEN name (COLON argument (COMMA argument)*)? CLOSE;

// The name may be computed, which is how $<$<CONFIG:Debug>:-g> works.
name: (expression | TEXT | COMMA)*;

argument: (expression | TEXT | COLON)*;

OPEN: '$<';
CLOSE: '>';
COLON: ':';
COMMA: ',';
TEXT: ~[$>:,]+ | '$';
