// math(EXPR), on signed 64-bit integers that wrap around.
import type { Bytes } from "../../../support/bytes.js";
import { LIMITS } from "../../../support/limits.js";
import { badArguments, expectArguments, expectKeywords, expectOneOf } from "../../core/command.js";
import { commandWithForms } from "../../core/subcommands.js";

type Operation = (left: bigint, right: bigint) => bigint;

/** Loosest first. A shift takes its count modulo 64, as the processor does. */
const LEVELS: readonly Readonly<Record<string, Operation>>[] = [
  { "|": (a, b) => a | b },
  { "^": (a, b) => a ^ b },
  { "&": (a, b) => a & b },
  { "<<": (a, b) => a << (b & 63n), ">>": (a, b) => a >> (b & 63n) },
  { "+": (a, b) => a + b, "-": (a, b) => a - b },
  { "*": (a, b) => a * b, "/": (a, b) => a / b, "%": (a, b) => a % b },
];

const TOKEN = /0[xX][\da-fA-F]+|\d+|<<|>>|[-+*/%|&^~()]/g;
const LARGEST = 2n ** 63n - 1n;

class Calculator {
  private at = 0;
  private readonly tokens: readonly string[];

  constructor(
    expression: Bytes,
    private readonly refuse: (reason: string) => never,
  ) {
    this.tokens = expression.match(TOKEN) ?? [];
  }

  result(): bigint {
    const value = this.binary(0, 0);
    return this.at < this.tokens.length ? this.refuse(`unexpected "${this.tokens[this.at]}"`) : value;
  }

  private binary(level: number, depth: number): bigint {
    const operations = LEVELS[level];
    if (!operations) return this.operand(depth);
    let value = this.binary(level + 1, depth);
    for (;;) {
      const operator = this.tokens[this.at] ?? "";
      const operation = operations[operator];
      if (!operation) return value;
      this.at++;
      const right = this.binary(level + 1, depth);
      if (right === 0n && (operator === "/" || operator === "%")) this.refuse("division by zero");
      value = BigInt.asIntN(64, operation(value, right));
    }
  }

  private operand(depth: number): bigint {
    if (depth > LIMITS.nesting) this.refuse(`it is nested more than ${LIMITS.nesting} deep`);
    const token = this.tokens[this.at++] ?? this.refuse("it ends where a number should follow");
    if (token === "+") return this.operand(depth + 1);
    if (token === "-") return BigInt.asIntN(64, -this.operand(depth + 1));
    if (token === "~") return ~this.operand(depth + 1);
    if (token === "(") {
      const value = this.binary(0, depth + 1);
      return this.tokens[this.at++] === ")" ? value : this.refuse('a "(" is never closed');
    }
    if (!/^\d/.test(token)) this.refuse(`expected a number, found "${token}"`);
    const value = BigInt(token);
    return value <= LARGEST ? value : this.refuse(`${token} does not fit in 64 bits`);
  }
}

const KEYWORDS = { OUTPUT_FORMAT: "value" } as const;

export const math = commandWithForms("math", {
  EXPR: {
    keywords: KEYWORDS,
    run(call, cmake) {
      const [output, expression, ...options] = expectArguments(call, 2, 4);
      const format = options.length > 0 && expectKeywords(call, KEYWORDS, options).OUTPUT_FORMAT;
      const isHex = format !== false && expectOneOf(call, format ?? "", ["DECIMAL", "HEXADECIMAL"]) === "HEXADECIMAL";
      const refuse = (reason: string): never =>
        badArguments(call, `cannot compute "${expression}": ${reason}`, expression);
      const value = new Calculator(expression, refuse).result();
      const stray = /[^ \t\n]/.exec(expression.replace(TOKEN, ""))?.[0];
      if (stray) cmake.note("ignored-argument", `math(EXPR) ignores the "${stray}" in "${expression}"`);
      cmake.variables.set(output, isHex ? `0x${BigInt.asUintN(64, value).toString(16)}` : String(value));
    },
  },
});
