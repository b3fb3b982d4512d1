// list(TRANSFORM): an action, applied to the items that a selector picks.
import { stripGeneratorExpressions } from "../../../support/builtins/strip-genex.js";
import { type Bytes, lowerCase, trim, upperCase } from "../../../support/bytes.js";
import { parseInteger } from "../../../support/integers.js";
import { compileRegex } from "../../../support/regex/compile.js";
import { badArguments, type Call, expectOneOf } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { regexReplacer } from "./string/regex.js";

export const TRANSFORM_KEYWORDS = { AT: "list", FOR: "list", REGEX: "value", OUTPUT_VARIABLE: "value" } as const;

interface Action {
  readonly operands: number;
  prepare(cmake: Interpreter, ...operands: Bytes[]): (item: Bytes) => Bytes;
}

const ACTIONS = {
  APPEND: { operands: 1, prepare: (_, suffix) => (item) => item + suffix },
  PREPEND: { operands: 1, prepare: (_, prefix) => (item) => prefix + item },
  TOLOWER: { operands: 0, prepare: () => lowerCase },
  TOUPPER: { operands: 0, prepare: () => upperCase },
  STRIP: { operands: 0, prepare: () => trim },
  GENEX_STRIP: { operands: 0, prepare: () => stripGeneratorExpressions },
  REPLACE: { operands: 2, prepare: regexReplacer },
} satisfies Record<string, Action>;

/** Gives the positions to transform, in order. */
type Selector = (items: readonly Bytes[]) => number[];

export function transformList(call: Call, cmake: Interpreter, items: Bytes[] | undefined): void {
  const [name = "", actionName = "", ...args] = call.args;
  const action: Action = ACTIONS[expectOneOf(call, actionName, Object.keys(ACTIONS) as (keyof typeof ACTIONS)[])];
  const operands = args.splice(0, action.operands);
  if (operands.length < action.operands) badArguments(call, `${actionName} lacks an argument`, actionName);
  let output = name;
  let select: Selector | undefined;
  for (let keyword = args.shift(); keyword !== undefined; keyword = args.shift()) {
    if (keyword === "OUTPUT_VARIABLE") output = args.shift() ?? badArguments(call, `${keyword} needs a value`, keyword);
    else if (select) badArguments(call, `unexpected "${keyword}" after the selector`, keyword);
    else select = takeSelector(call, expectOneOf(call, keyword, ["AT", "FOR", "REGEX"]), args);
  }
  if (!items) return cmake.variables.set(output, "");
  const transform = action.prepare(cmake, ...operands);
  for (const index of select?.(items) ?? items.keys()) items[index] = transform(items[index] ?? "");
  cmake.variables.set(output, items.join(";"));
}

function takeSelector(call: Call, keyword: "AT" | "FOR" | "REGEX", args: Bytes[]): Selector {
  if (keyword === "REGEX") {
    const pattern = args.shift() ?? badArguments(call, "REGEX needs a value", keyword);
    return (items) => items.flatMap((item, index) => (compileRegex(pattern).test(item) ? [index] : []));
  }
  const numbers: number[] = [];
  while (parseInteger(args[0] ?? "") !== undefined && (keyword === "AT" || numbers.length < 3)) {
    numbers.push(Number(args.shift()));
  }
  if (numbers.length < (keyword === "AT" ? 1 : 2)) badArguments(call, `${keyword} lacks a number`, keyword);
  const positionsIn = ({ length }: readonly Bytes[], indexes: number[]): number[] =>
    indexes.map((index) => {
      if (index < -length || index >= length)
        badArguments(call, `index ${index} is out of range for a list of ${length}`);
      return index < 0 ? index + length : index;
    });
  if (keyword === "AT") return (items) => positionsIn(items, numbers);
  const step = numbers[2] ?? 1;
  if (step <= 0) badArguments(call, "the step of FOR must be positive", keyword);
  return (items) => {
    const [start = 0, stop = 0] = positionsIn(items, numbers.slice(0, 2));
    if (start > stop) badArguments(call, `FOR starts at ${start}, after its end at ${stop}`, keyword);
    return Array.from({ length: Math.floor((stop - start) / step) + 1 }, (_, count) => start + count * step);
  };
}
