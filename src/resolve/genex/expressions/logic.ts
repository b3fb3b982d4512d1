// Conditions, comparisons, escapes, and the expressions that only pass their content on or hide it.
import { type Bytes, compareBytes } from "../../../support/bytes.js";
import { compareVersions, isOff } from "../../../support/values.js";
import { type Expression, type ExpressionTable, greedy, invalid, pure } from "../expression.js";

const CONTENT = greedy(pure(1, (content) => content));
const NOTHING = greedy({ arity: [1, 1], evaluate: () => "" });

export const LOGIC: ExpressionTable = {
  0: NOTHING,
  1: CONTENT,
  IF: { arity: [3, 3], evaluate: (call) => call.arg(condition(call.arg(0)) ? 1 : 2) },
  BOOL: pure(1, (value) => !isOff(value)),
  AND: until(false),
  OR: until(true),
  NOT: pure(1, (value) => !condition(value)),

  EQUAL: pure(2, (a, b) => anyBaseInteger(a) === anyBaseInteger(b)),
  ...comparisons("STR", compareBytes),
  ...comparisons("VERSION_", compareVersions),

  BUILD_INTERFACE: CONTENT,
  BUILD_LOCAL_INTERFACE: CONTENT,
  INSTALL_INTERFACE: NOTHING,
  INSTALL_PREFIX: {
    arity: [0, 0],
    evaluate: ({ context }) => context.installPrefix ?? invalid("$<INSTALL_PREFIX> only has a value while installing"),
  },
  OUTPUT_CONFIG: CONTENT,
  COMMAND_CONFIG: CONTENT,

  "ANGLE-R": character(">"),
  COMMA: character(","),
  SEMICOLON: character(";"),
  QUOTE: character('"'),
};

function character(value: Bytes): Expression {
  return pure(0, () => value);
}

function condition(value: Bytes): boolean {
  if (value !== "0" && value !== "1") invalid(`a condition must be 0 or 1, but this one is "${value}"`);
  return value === "1";
}

function until(decisive: boolean): Expression {
  return {
    arity: [1, Infinity],
    evaluate(call) {
      for (let index = 0; index < call.count; index++) if (condition(call.arg(index)) === decisive) return decisive;
      return !decisive;
    },
  };
}

function comparisons(prefix: string, compare: (a: Bytes, b: Bytes) => number): ExpressionTable {
  return {
    [`${prefix}EQUAL`]: pure(2, (a, b) => compare(a, b) === 0),
    [`${prefix}LESS`]: pure(2, (a, b) => compare(a, b) < 0),
    [`${prefix}GREATER`]: pure(2, (a, b) => compare(a, b) > 0),
    [`${prefix}LESS_EQUAL`]: pure(2, (a, b) => compare(a, b) <= 0),
    [`${prefix}GREATER_EQUAL`]: pure(2, (a, b) => compare(a, b) >= 0),
  };
}

/** A 64-bit integer as C writes it: decimal, 0x, 0b, or octal with a leading zero. */
function anyBaseInteger(text: Bytes): bigint {
  const [, sign, digits] = /^[ \t]*([+-]?)(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)$/i.exec(text) ?? [];
  if (digits === undefined) return invalid(`"${text}" is not an integer`);
  const value = BigInt(digits.replace(/^0(?=\d)/, "0o")) * (sign === "-" ? -1n : 1n);
  return BigInt.asIntN(64, value) === value ? value : invalid(`"${text}" does not fit in 64 bits`);
}
