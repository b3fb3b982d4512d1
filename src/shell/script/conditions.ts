// The conditions of if() and while(), as sh tests.
import { type Bytes, compareBytes } from "../../support/bytes.js";
import { compareVersions, isOff, isOn } from "../../support/values.js";
import { unsupported } from "../unsupported.js";
import { environmentName, literalOf } from "./arguments.js";
import { isSet, UNKNOWN, UNSET } from "./knowledge.js";
import type { Script } from "./script.js";
import { type Argument, isFixed, isLiteral, runTime, shellName, type Value } from "./values.js";

/** A boolean is known at conversion. A list joins commands with && or ||. */
export type Test = boolean | { readonly text: string; readonly isList?: boolean; readonly opposite?: string };

type Operand = Argument | { readonly test: Test };
type Reduction = readonly [count: number, result: Test] | undefined;

export function compileCondition(script: Script, args: readonly Argument[]): Test {
  return new Condition(script, args).compile();
}

function grouped(test: Exclude<Test, boolean>): string {
  return test.isList ? `{ ${test.text}; }` : test.text;
}

function not(test: Test): Test {
  if (typeof test === "boolean") return !test;
  if (test.opposite !== undefined) return { text: test.opposite, opposite: test.text };
  return { text: !test.isList && test.text.startsWith("! ") ? test.text.slice(2) : `! ${grouped(test)}` };
}

function combine(operator: "&&" | "||", left: Test, right: Test): Test {
  const decisive = operator === "||";
  if (typeof left === "boolean") return left === decisive ? left : right;
  if (typeof right === "boolean") return right === decisive ? right : left;
  return { text: `${left.text} ${operator} ${grouped(right)}`, isList: true };
}

function isSetInShell(variable: string): Test {
  return { text: `[ -n "\${${variable}+set}" ]`, opposite: `[ -z "\${${variable}+set}" ]` };
}

const FILE_TESTS = new Map([
  ["EXISTS", "-r"],
  ["IS_READABLE", "-r"],
  ["IS_WRITABLE", "-w"],
  ["IS_EXECUTABLE", "-x"],
  ["IS_DIRECTORY", "-d"],
  ["IS_SYMLINK", "-h"],
]);

const RELATIONS = new Map<string, readonly [operator: string, holds: (order: number) => boolean]>([
  ["LESS", ["-lt", (order) => order < 0]],
  ["GREATER", ["-gt", (order) => order > 0]],
  ["EQUAL", ["-eq", (order) => order === 0]],
  ["LESS_EQUAL", ["-le", (order) => order <= 0]],
  ["GREATER_EQUAL", ["-ge", (order) => order >= 0]],
]);

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Reduces the operands level by level and pair by pair, as CMake does. */
class Condition {
  private readonly isCompound: boolean;

  constructor(
    private readonly script: Script,
    private readonly args: readonly Argument[],
  ) {
    this.isCompound = args.some((arg) => /^(AND|OR)$/.test(this.keyword(arg)));
  }

  compile(): Test {
    // An unquoted argument that is empty vanishes. In these forms the condition is then false, and otherwise an error.
    const [first, second] = this.args;
    const isLone = this.args.length === 1 || (this.args.length === 2 && this.keyword(first) === "NOT");
    const lone = isLone ? (second ?? first) : undefined;
    this.args.forEach((arg, at) => {
      if (!arg.spreads) return;
      const mayVanish = arg === lone || this.keyword(this.args[at + 1]) === "MATCHES";
      const guard = this.script.command("expect_one", arg.value);
      this.script.code.push(mayVanish ? `[ -z ${this.script.spell.word(arg.value)} ] || ${guard}` : guard);
    });
    const test = this.reduce([...this.args]);
    return lone === second ? combine("&&", this.isPresent(lone), test) : test;
  }

  private isPresent(operand: Operand | undefined): Test {
    if (!operand || "test" in operand || !operand.spreads) return true;
    return { text: `[ -n ${this.script.spell.word(operand.value)} ]` };
  }

  private reduce(operands: Operand[]): Test {
    for (const level of [this.parentheses, this.unary, this.binary, this.negation, this.logic]) {
      for (let before = Infinity; operands.length < before;) {
        before = operands.length;
        for (let at = 0; at < operands.length; at++) {
          const reduced = level.call(this, operands, at);
          if (reduced) operands.splice(at, reduced[0], { test: reduced[1] });
        }
      }
    }
    const [result, extra] = operands;
    return extra ? unsupported("this condition") : result !== undefined && this.truth(result);
  }

  private isText(arg: Argument): boolean {
    return arg.quoted && this.script.policies.isNew("CMP0054");
  }

  private keyword(operand: Operand | undefined): Bytes {
    return !operand || "test" in operand || this.isText(operand) ? "" : operand.value;
  }

  private call(name: string, ...args: Value[]): Test {
    return { text: this.script.command(name, ...args) };
  }

  private parentheses(operands: readonly Operand[], at: number): Reduction {
    if (this.keyword(operands[at]) !== "(") return undefined;
    for (let end = at, depth = 0; end < operands.length; end++) {
      const keyword = this.keyword(operands[end]);
      if (keyword === "(") depth++;
      else if (keyword === ")" && --depth === 0) return [end - at + 1, this.reduce(operands.slice(at + 1, end))];
    }
    return unsupported("this condition");
  }

  private unary(operands: readonly Operand[], at: number): Reduction {
    const [keyword, operand] = [this.keyword(operands[at]), operands[at + 1]];
    if (!operand || "test" in operand) return undefined;
    const { script } = this;
    const flag = FILE_TESTS.get(keyword);
    if (flag) return [2, { text: `[ ${flag} ${script.spell.word(operand.value)} ]` }];
    if (keyword === "IS_ABSOLUTE") return [2, this.call("is_like", operand.value, "[/~]*")];
    if (keyword === "DEFINED") return [2, this.isDefined(operand.value)];
    if (keyword === "TARGET") return [2, false];
    if (keyword === "COMMAND" && script.callables.has(operand.value.toLowerCase())) return [2, true];
    const exists = keyword === "POLICY" ? script.policies.exists(literalOf(operand, "a policy")) : undefined;
    if (exists !== undefined) return [2, exists];
    return keyword === "POLICY" || keyword === "COMMAND" ? unsupported(`if(${keyword})`) : undefined;
  }

  private isDefined(name: Value): Test {
    const [, from, inner = ""] = /^(ENV|CACHE)\{(.+)\}$/s.exec(name) ?? [];
    if (from === "CACHE") return unsupported("DEFINED CACHE{}");
    if (from) return isSetInShell(environmentName(inner));
    if (!isLiteral(name)) return this.call("look_up", name);
    const fact = this.script.fact(name);
    return fact === UNKNOWN ? isSetInShell(shellName(name)) : isSet(fact);
  }

  private binary(operands: readonly Operand[], at: number): Reduction {
    const [left, operator, right] = [operands[at], this.keyword(operands[at + 1]), operands[at + 2]];
    if (this.keyword(left) === "MATCHES" && at + 1 < operands.length && operator !== "MATCHES") return [2, false];
    if (!left || !right || "test" in left || "test" in right) return undefined;
    const [, kind, relation = ""] = /^(STR|VERSION_|)((?:LESS|GREATER)(?:_EQUAL)?|EQUAL)$/.exec(operator) ?? [];
    if (kind !== undefined) return [3, this.compare(kind, relation, this.value(left), this.value(right))];
    if (operator === "MATCHES")
      return [3, combine("&&", this.isPresent(left), this.matches(this.value(left), right.value))];
    if (operator === "IN_LIST") return [3, this.call("is_in_list", this.value(left), this.script.read(right.value))];
    return operator === "IS_NEWER_THAN" ? [3, this.call("is_newer", left.value, right.value)] : undefined;
  }

  private compare(kind: string, relation: string, left: Value, right: Value): Test {
    const [operator, holds] = RELATIONS.get(relation) ?? unsupported(relation);
    if (isLiteral(left + right)) {
      if (kind) return holds(kind === "STR" ? compareBytes(left, right) : compareVersions(left, right));
      if (NUMBER.test(left) && NUMBER.test(right)) return holds(Number(left) - Number(right));
    }
    const { word } = this.script.spell;
    if (kind === "STR" && relation === "EQUAL") {
      return { text: `[ ${word(left)} = ${word(right)} ]`, opposite: `[ ${word(left)} != ${word(right)} ]` };
    }
    return this.call(`compare_${kind === "STR" ? "strings" : kind ? "versions" : "numbers"}`, left, operator, right);
  }

  private matches(text: Value, pattern: Value): Test {
    const { script } = this;
    if (!script.hindsight.readsGroups) {
      const glob = asGlob(pattern);
      return glob === undefined ? this.call("matches", text, pattern) : this.call("is_like", text, glob);
    }
    if (!this.isCompound) return this.call("matches", text, pattern);
    // CMake has no short circuit, and every match sets the groups.
    if (this.args.some((arg) => arg.value.includes("CMAKE_MATCH")))
      unsupported("a condition that sets and reads groups");
    return { text: `[ ${script.spell.word(script.temporary(script.command("matches", text, pattern), "?"))} = 0 ]` };
  }

  private negation(operands: readonly Operand[], at: number): Reduction {
    const operand = operands[at + 1];
    return this.keyword(operands[at]) === "NOT" && operand ? [2, not(this.truth(operand))] : undefined;
  }

  private logic(operands: readonly Operand[], at: number): Reduction {
    const [left, operator, right] = [operands[at], this.keyword(operands[at + 1]), operands[at + 2]];
    if (!left || !right || (operator !== "AND" && operator !== "OR")) return undefined;
    return [3, combine(operator === "AND" ? "&&" : "||", this.truth(left), this.truth(right))];
  }

  /** The variable that an operand names, or else the operand. */
  private value(arg: Argument): Value {
    const { script } = this;
    if (this.isText(arg)) return arg.value;
    if (!isFixed(arg.value)) return script.temporary(script.command("value_or_word", arg.value));
    const fact = isLiteral(arg.value) ? script.fact(arg.value) : UNSET;
    if (fact === UNSET) return arg.value;
    if (fact !== UNKNOWN) return script.read(arg.value);
    if (/^[\w.-]*$/.test(arg.value)) return runTime(`${shellName(arg.value)}-${arg.value}`);
    return script.temporary(script.command("value_or_word", arg.value));
  }

  private truth(operand: Operand): Test {
    if ("test" in operand) return operand.test;
    const { script } = this;
    const { value } = operand;
    const knowsWords = script.policies.isNew("CMP0012");
    if (!isLiteral(value)) {
      const byItself = knowsWords ? this.call("is_true_word", value) : this.call("is_like", value, "1");
      if (!knowsWords && this.args.length > 1) unsupported("a computed condition under policy CMP0012");
      return this.isText(operand) ? byItself : combine("||", byItself, this.call("names_true", value));
    }
    if (isOff(value) || (NUMBER.test(value) && Number(value) === 0)) return false;
    if (isOn(value) || NUMBER.test(value))
      return knowsWords || value === "1" || unsupported(`${value} under policy CMP0012`);
    if (this.isText(operand)) return false;
    const content = script.read(value);
    // The path of a root is never one of the false words.
    if (isLiteral(content) || (isFixed(content) && !content.includes("\uE010"))) return !isOff(content);
    return this.call("is_true", content);
  }
}

/** The shell pattern for a regular expression that is only text, perhaps tied to the start or the end. */
function asGlob(pattern: Value): Bytes | undefined {
  const [, start, inner, bare, end] =
    /^(\^?)(?:\(((?:[\w /=:,-]|\\[.+])*)\)|((?:[\w /=:,-]|\\[.+])*))(\$?)$/.exec(pattern) ?? [];
  const text = inner ?? bare;
  return text === undefined ? undefined : `${start ? "" : "*"}${text.replaceAll("\\", "")}${end ? "" : "*"}`;
}
