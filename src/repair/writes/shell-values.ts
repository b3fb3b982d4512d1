// The shell's operations on values. With an unknown operand, each gives an unknown result.
import type { Text } from "../../ir/text.js";
import { escapeRegExp } from "../../support/regex/escape.js";
import { isKnown, UNKNOWN } from "../paths.js";

/** Whether a command succeeded, where that can be told. */
export type Verdict = boolean | undefined;

export function matchesGlob(glob: Text, text: Text): boolean {
  return new RegExp(`^${globSource(glob)}$`).test(text);
}

function globSource(glob: Text, any = ".*"): string {
  return escapeRegExp(glob).replaceAll("\\*", any).replaceAll("\\?", ".");
}

/** ${name#pattern} and its three relatives. */
export function trimMatch(value: Text, operator: string, glob: Text): Text {
  if (operator.startsWith("#"))
    return value.replace(new RegExp(`^${globSource(glob, operator === "#" ? ".*?" : ".*")}`), "");
  return value.replace(new RegExp(`^(${operator === "%" ? ".*" : ".*?"})${globSource(glob)}$`), "$1");
}

export function test(args: readonly Text[]): Verdict {
  const [left = "", operator, right] = args;
  if (!args.every(isKnown)) return undefined;
  if (args.length === 1) return left !== "";
  if (args.length === 2 && (left === "-z" || left === "-n")) return (operator === "") === (left === "-z");
  if (args.length !== 3) return undefined;
  const difference = Number(left) - Number(right);
  const verdicts: Record<string, boolean> = {
    "=": left === right,
    "==": left === right,
    "!=": left !== right,
    "-eq": difference === 0,
    "-ne": difference !== 0,
    "-lt": difference < 0,
    "-le": difference <= 0,
    "-gt": difference > 0,
    "-ge": difference >= 0,
  };
  return verdicts[operator ?? ""];
}

/** A sum or difference of two, which is what counters and `shift` are computed with. */
export function calculate(expression: Text, lookUp: (name: string) => Text | undefined): Text {
  const [, left, sign, right] = /^ *\$?(\w+) *([-+]) *\$?(\w+) *$/.exec(expression) ?? [];
  const valueOf = (term = ""): number => Number(/^\d+$/.test(term) ? term : lookUp(term));
  const result = valueOf(left) + (sign === "-" ? -1 : 1) * valueOf(right);
  return Number.isInteger(result) ? String(result) : UNKNOWN;
}

/** One turn of getopts, for options that each have an argument of their own. */
export function readOption(
  [letters = "", name = ""]: readonly Text[],
  argv: readonly Text[],
  variables: Map<string, Text>,
): Verdict {
  const index = Number(variables.get("OPTIND") ?? 1);
  const word = argv[index] ?? "";
  if (Number.isInteger(index) && isKnown(word) && !word.startsWith("-")) {
    variables.set("OPTIND", String(index));
    return false;
  }
  const letter = /^-(\w)$/.exec(word)?.[1];
  const takesValue = letters.includes(`${letter}:`);
  variables.set(name, letter ?? UNKNOWN);
  variables.set("OPTARG", letter && takesValue ? (argv[index + 1] ?? "") : UNKNOWN);
  variables.set("OPTIND", letter ? String(index + (takesValue ? 2 : 1)) : UNKNOWN);
  return letter ? true : undefined;
}
