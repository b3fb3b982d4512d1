// The forms of foreach().
import type { Bytes } from "../../support/bytes.js";
import { splitList } from "../../support/values.js";
import { checkIterations } from "./budget.js";
import { badArguments, type Call, expectArguments } from "./command.js";
import type { Interpreter } from "./interpreter.js";

export interface Iterations {
  readonly names: readonly Bytes[];
  /** For each pass, a value for each name. */
  readonly rows: Iterable<readonly (Bytes | undefined)[]>;
}

export function iterationsOf(cmake: Interpreter, call: Call): Iterations {
  const [name, ...rest] = expectArguments(call, 1);
  const keyword = call.args.indexOf("IN");
  if (keyword >= 0) return iterateIn(cmake, call, call.args.slice(0, keyword), call.args.slice(keyword + 1));
  if (rest[0] === "RANGE") return { names: [name], rows: iterateRange(call, rest.slice(1)) };
  return { names: [name], rows: rest.map((item) => [item]) };
}

function iterateRange(call: Call, bounds: readonly Bytes[]): Iterable<Bytes[]> {
  const numbers = (bounds.length > 3 ? [] : bounds).map((bound) => {
    const number = Number.parseInt(bound, 10);
    return number === (number | 0) ? number : badArguments(call, `"${bound}" is not a 32-bit integer`, bound);
  });
  const [start = 0, stop = 0, givenStep = 0] = numbers.length === 1 ? [0, ...numbers] : numbers;
  const step = givenStep || (start > stop ? -1 : 1);
  if ((stop - start) * step < 0) badArguments(call, `steps of ${step} never get from ${start} to ${stop}`);
  checkIterations((stop - start) / step);
  return (function* () {
    for (let value = start; step > 0 ? value <= stop : value >= stop; value += step) yield [String(value)];
  })();
}

function iterateIn(cmake: Interpreter, call: Call, names: readonly Bytes[], args: readonly Bytes[]): Iterations {
  const listOf = (name: Bytes): Bytes[] => splitList(cmake.variables.get(name), true);
  if (args[0] === "ZIP_LISTS") {
    const mixed = args.find((arg) => arg === "LISTS" || arg === "ITEMS");
    if (mixed) badArguments(call, "ZIP_LISTS cannot be combined with LISTS or ITEMS", mixed);
    const lists = args.slice(1).map(listOf);
    if (names.length !== 1 && names.length !== lists.length) {
      badArguments(call, `${names.length} loop variables need as many lists, but got ${lists.length}`);
    }
    const length = Math.max(0, ...lists.map((list) => list.length));
    return {
      names: names.length === 1 ? lists.map((_, index) => `${names[0]}_${index}`) : names,
      rows: Array.from({ length }, (_, index) => lists.map((list) => list[index])),
    };
  }
  if (names.length !== 1 && args.length > 0) badArguments(call, "ITEMS and LISTS take exactly one loop variable");
  let mode: Bytes | undefined;
  const items = args.flatMap((arg) => {
    if (arg === "ZIP_LISTS") badArguments(call, "ZIP_LISTS cannot be combined with LISTS or ITEMS", arg);
    if (arg === "LISTS" || arg === "ITEMS") {
      mode = arg;
      return [];
    }
    if (mode === undefined) badArguments(call, `expected LISTS, ITEMS or ZIP_LISTS, found "${arg}"`, arg);
    return mode === "LISTS" ? listOf(arg) : [arg];
  });
  return { names, rows: items.map((item) => [item]) };
}
