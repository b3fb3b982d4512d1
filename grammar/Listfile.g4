// A CMake listfile: CMakeLists.txt or *.cmake. The input is bytes, one code point each.
// A byte that gains a meaning here needs a place in src/syntax/representatives.ts too.
grammar Listfile;

file: (command | comment | NEWLINE)* EOF;

command: IDENTIFIER group;

// CMake hands nested parentheses to the command as arguments, but insists that they balance.
group: OPEN (argument | group | comment | NEWLINE)* CLOSE;

argument: IDENTIFIER | UNQUOTED | QUOTED | BRACKET;

comment: BRACKET_COMMENT | LINE_COMMENT;

OPEN: '(';
CLOSE: ')';
NEWLINE: '\n';
SPACE: [ \t\r]+ -> skip;

// The openers switch to the longest match, so an unclosed one must be a token of its own.
BRACKET_COMMENT: '#[' BRACKET_BODY ']';
UNCLOSED_BRACKET_COMMENT: '#[' '='* '[';
LINE_COMMENT: '#' (~[[\n] ~[\n]* | '[' '='* (~[=[\n] ~[\n]*)?)?;

BRACKET: '[' BRACKET_BODY ']';
UNCLOSED_BRACKET: '[' '='* '[';

QUOTED: '"' (~[\\"] | '\\' .)* '"';
UNCLOSED_QUOTE: '"';

IDENTIFIER: [A-Za-z_] [A-Za-z0-9_]*;

// Beyond the documented form, this takes the legacy ones: -Da="b c" and $(MAKE_VARIABLE).
UNQUOTED: (MAKE_VARIABLE | PLAIN | '=' | '[' '='* (MAKE_VARIABLE | PLAIN | LEGACY_QUOTED)) TAIL* | '[' '='*;

STRAY: .;

fragment BRACKET_BODY: '=' BRACKET_BODY '=' | '[' .*? ']';
fragment PLAIN: ~[ \u0000\t\r\n()#\\"[=] | '\\' ~[\u0000\n];
fragment MAKE_VARIABLE: '$(' [A-Za-z0-9_]* ')';
fragment LEGACY_QUOTED: '"' (MAKE_VARIABLE | PLAIN | [ \t[=])* '"';
fragment TAIL: MAKE_VARIABLE | PLAIN | LEGACY_QUOTED | [[=];
