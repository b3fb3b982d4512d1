// The conditions of if(), elseif() and while().
import { lastPolicyOf, parsePolicyId } from "../../model/policies.js";
import { genericPath } from "../../support/builtins/path-parts.js";
import { type Bytes, compareBytes } from "../../support/bytes.js";
import { leadingInteger } from "../../support/integers.js";
import { isAbsolute } from "../../support/paths.js";
import { compileRegex } from "../../support/regex/compile.js";
import { compareVersions, isOff, isOn, splitList } from "../../support/values.js";
import { isFlowControl } from "../../syntax/blocks.js";
import { isStandardModule } from "../modules/loader.js";
import { badArguments, type Call } from "./command.js";
import { lookUp } from "./expansion.js";
import type { Interpreter } from "./interpreter.js";
import { storeMatches } from "./matches.js";

interface Operand {
  readonly text: Bytes;
  /** Under CMP0054 a quoted argument is never a keyword or a variable's name. */
  readonly literal: boolean;
}

const TRUE: Operand = { text: "1", literal: true };
const FALSE: Operand = { text: "0", literal: true };

export function evaluateCondition(cmake: Interpreter, call: Call): boolean {
  const quotesProtect = cmake.isNew(54);
  const operands = call.args.map((text, index) => {
    const style = call.nodes[index]?.style;
    return { text, literal: quotesProtect && (style === "quoted" || style === "bracket") };
  });
  const condition = new Condition(cmake, call);
  const result = condition.evaluate(operands);
  if (condition.isMalformed)
    badArguments(call, `this is not a condition: ${call.args.map((arg) => `"${arg}"`).join(" ")}`);
  return result;
}

function keywordOf(operand: Operand | undefined): Bytes {
  return operand === undefined || operand.literal ? "" : operand.text;
}

type UnaryTest = (cmake: Interpreter, text: Bytes) => boolean;

function hasPermission(bits: number): UnaryTest {
  return (cmake, path) => path !== "" && ((cmake.host.status(cmake.workingPath(path))?.mode ?? 0) & bits) !== 0;
}

const UNARY_TESTS = new Map<Bytes, UnaryTest>([
  ["EXISTS", exists],
  ["IS_READABLE", hasPermission(0o444)],
  ["IS_WRITABLE", hasPermission(0o222)],
  ["IS_EXECUTABLE", hasPermission(0o111)],
  ["IS_DIRECTORY", (cmake, path) => path !== "" && cmake.host.status(cmake.workingPath(path))?.kind === "directory"],
  ["IS_SYMLINK", (cmake, path) => cmake.host.linkStatus(cmake.workingPath(path))?.kind === "link"],
  ["IS_ABSOLUTE", (_, path) => isAbsolute(path)],
  ["COMMAND", (cmake, name) => cmake.commands.has(name.toLowerCase()) || isFlowControl(name)],
  ["POLICY", (cmake, id) => (parsePolicyId(id) ?? Infinity) <= lastPolicyOf(cmake.model.cmakeVersion)],
  ["TARGET", (cmake, name) => cmake.model.findTarget(name, cmake.directory) !== undefined],
  ["TEST", (cmake, name) => cmake.directory.tests.some((test) => test.name === name)],
  ["DEFINED", isDefined],
]);

function exists(cmake: Interpreter, written: Bytes): boolean {
  const path = cmake.workingPath(written);
  return written !== "" && (cmake.host.status(path) !== undefined || isStandardModule(cmake, path));
}

function isDefined(cmake: Interpreter, name: Bytes): boolean {
  const [, from, inner = ""] = /^(ENV|CACHE)\{(.+)\}$/s.exec(name) ?? [];
  if (from === "ENV" || from === "CACHE") return lookUp(cmake, from, inner) !== undefined;
  return cmake.variables.test(name, (value) => value !== undefined);
}

const ORDERS = { "": compareNumbers, STR: compareBytes, VERSION_: compareVersions };

const RELATIONS: Readonly<Record<string, (order: number) => boolean>> = {
  LESS: (order) => order < 0,
  LESS_EQUAL: (order) => order <= 0,
  EQUAL: (order) => order === 0,
  GREATER_EQUAL: (order) => order >= 0,
  GREATER: (order) => order > 0,
};

const COMPARISONS = new Map(
  Object.entries(ORDERS).flatMap(([prefix, order]) =>
    Object.entries(RELATIONS).map(
      ([name, holds]) => [prefix + name, (a: Bytes, b: Bytes) => holds(order(a, b))] as const,
    ),
  ),
);

/** NaN unless both start with a number, which makes every relation false. */
function compareNumbers(left: Bytes, right: Bytes): number {
  const [a = NaN, b = NaN] = [left, right].map((text) => leadingNumber(text)?.value);
  return a === b ? 0 : a - b;
}

const NUMBER = /^[ \t-\r]*([+-]?)(0x[\da-f]+|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|inf(?:inity)?|nan)/i;

/** As C's strtod. */
function leadingNumber(text: Bytes): { value: number; isWhole: boolean } | undefined {
  const [all, sign, digits = ""] = NUMBER.exec(text) ?? [];
  if (all === undefined) return undefined;
  const size = /^inf/i.test(digits) ? Infinity : Number(digits);
  return { value: sign === "-" ? -size : size, isWhole: all === text };
}

/** Reduces the operands level by level, as CMake does: no short circuit, and AND binds no tighter than OR. */
class Condition {
  private static readonly LEVELS = [
    this.prototype.parentheses,
    this.prototype.unary,
    this.prototype.binary,
    this.prototype.negation,
    this.prototype.logic,
  ];

  /** CMake takes a malformed group for false, and forgets the fault when it begins another. Projects rely on that. */
  isMalformed = false;

  constructor(
    private readonly cmake: Interpreter,
    private readonly call: Call,
  ) {}

  evaluate(operands: Operand[]): boolean {
    this.isMalformed = false;
    if (operands.length === 0) return false;
    for (const level of Condition.LEVELS) {
      for (
        let before = Infinity;
        operands.length < before && (operands.length > 1 || keywordOf(operands[0]) === "(");
      ) {
        before = operands.length;
        for (let at = 0; at < operands.length; at++) {
          const reduced = level.call(this, operands, at);
          if (reduced) operands.splice(at, reduced[0], reduced[1] ? TRUE : FALSE);
        }
      }
    }
    const [result] = operands;
    if (result && operands.length === 1) return this.truth(result, true);
    this.isMalformed = true;
    return false;
  }

  private parentheses(operands: readonly Operand[], at: number): Reduction {
    if (keywordOf(operands[at]) !== "(") return undefined;
    for (let end = at, depth = 0; end < operands.length; end++) {
      const keyword = keywordOf(operands[end]);
      if (keyword === "(") depth++;
      else if (keyword === ")" && --depth === 0) return [end - at + 1, this.evaluate(operands.slice(at + 1, end))];
    }
    return badArguments(this.call, "the parentheses of this condition do not match");
  }

  private unary(operands: readonly Operand[], at: number): Reduction {
    const keyword = keywordOf(operands[at]);
    const test = keyword === "TEST" && !this.cmake.isNew(64) ? undefined : UNARY_TESTS.get(keyword);
    const operand = operands[at + 1];
    return test && operand && [2, test(this.cmake, operand.text)];
  }

  private binary(operands: readonly Operand[], at: number): Reduction {
    const left = operands[at];
    const operator = keywordOf(operands[at + 1]);
    const right = operands[at + 2];
    // An unquoted, empty left side has vanished by now.
    if (keywordOf(left) === "MATCHES" && at + 1 < operands.length) return [2, false];
    if (!left || !right) return undefined;
    const { cmake } = this;
    const compare = COMPARISONS.get(operator);
    if (compare) {
      let second: Bytes | undefined;
      return [3, this.test(left, (first) => compare(first, (second ??= this.value(right))))];
    }
    if (operator === "MATCHES") {
      const pattern = compileRegex(right.text);
      // Two matches are never the same object, so only the values that do not match count as alike.
      const match = this.test(left, (value) => pattern.exec(value));
      return [3, storeMatches(cmake, match)];
    }
    if (operator === "IN_LIST" && cmake.isNew(57)) {
      return [3, splitList(cmake.variables.get(right.text), true).includes(this.value(left))];
    }
    if (operator === "PATH_EQUAL" && cmake.isNew(139)) {
      return [3, genericPath(this.value(left)) === genericPath(this.value(right))];
    }
    if (operator !== "IS_NEWER_THAN") return undefined;
    const [first, second] = [left, right].map(({ text }) => cmake.host.status(cmake.workingPath(text))?.modifiedMs);
    return [3, first === undefined || second === undefined || first >= second];
  }

  private negation(operands: readonly Operand[], at: number): Reduction {
    const operand = operands[at + 1];
    return keywordOf(operands[at]) === "NOT" && operand ? [2, !this.truth(operand)] : undefined;
  }

  private logic(operands: readonly Operand[], at: number): Reduction {
    const operator = keywordOf(operands[at + 1]);
    if (operator !== "AND" && operator !== "OR") return undefined;
    const [left, right] = [operands[at], operands[at + 2]];
    if (!left || !right) return undefined;
    const [first, second] = [this.truth(left), this.truth(right)];
    return [3, operator === "AND" ? first && second : first || second];
  }

  private value({ text, literal }: Operand): Bytes {
    return literal ? text : (this.cmake.variables.get(text) ?? text);
  }

  private test<Result>({ text, literal }: Operand, test: (value: Bytes) => Result): Result {
    return literal ? test(text) : this.cmake.variables.test(text, (value) => test(value ?? text));
  }

  private truth({ text, literal }: Operand, standsAlone = false): boolean {
    if (text === "0" || text === "1") return text === "1";
    if (!this.cmake.isNew(12)) {
      // Before CMP0012 words such as ON were names of variables, and so were numbers but 0 and 1 that stood alone.
      const value = literal ? undefined : this.cmake.variables.get(text);
      return value === undefined ? !standsAlone && leadingInteger(text) !== 0 : !isOff(value);
    }
    if (isOn(text)) return true;
    if (isOff(text)) return false;
    const number = leadingNumber(text);
    if (number?.isWhole) return number.value !== 0;
    return !literal && !this.cmake.variables.test(text, isOff);
  }
}

/** How many operands an operator took, and its result; undefined where no operator of this level stands. */
type Reduction = readonly [count: number, result: boolean] | undefined;
