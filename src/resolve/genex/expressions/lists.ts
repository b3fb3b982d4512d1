import { listOrder } from "../../../support/builtins/list-order.js";
import { type Bytes, lowerCase, trim, upperCase } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";
import { compileRegex } from "../../../support/regex/compile.js";
import { replaceAll } from "../../../support/regex/replace.js";
import { splitList } from "../../../support/values.js";
import {
  type ExpressionTable,
  family,
  type GenexCall,
  greedy,
  integer,
  invalid,
  namedOptions,
  oneOf,
  type Operation,
  pure,
  searchRules,
} from "../expression.js";

export const LISTS: ExpressionTable = {
  IN_LIST: {
    arity: [2, 2],
    evaluate(call) {
      const [item, list] = [call.arg(0), call.arg(1)];
      const keepsEmpty = call.context.directory.policies.isNew(85);
      return (keepsEmpty && list === "" ? [""] : splitList(list, keepsEmpty)).includes(item);
    },
  },
  JOIN: greedy(pure(2, (list, glue) => splitList(list).join(glue))),
  REMOVE_DUPLICATES: pure(1, (list) => unique(itemsOf(list)).join(";")),
  FILTER: pure(3, (list, mode, pattern) => filter(itemsOf(list), [mode, pattern]).join(";")),
  LIST: family({
    LENGTH: [1, 1, ([list]) => String(itemsOf(list).length)],
    FIND: [2, 2, ([list, item]) => String(itemsOf(list).indexOf(item))],
    JOIN: [2, 2, ([list, glue]) => itemsOf(list).join(glue)],
    GET: edit(1, Infinity, (items, indexes) => positions(items, indexes).map((at) => items[at] ?? "")),
    SUBLIST: edit(2, 2, sublist),
    APPEND: edit(1, Infinity, (items, added) => [...items, ...added]),
    PREPEND: edit(1, Infinity, (items, added) => [...added, ...items]),
    INSERT: edit(2, Infinity, (items, [index = "", ...added]) =>
      items.toSpliced(position(items, index, items.length), 0, ...added),
    ),
    POP_BACK: edit(0, 0, (items) => items.slice(0, -1)),
    POP_FRONT: edit(0, 0, (items) => items.slice(1)),
    REMOVE_ITEM: edit(1, Infinity, (items, args) => {
      const removed = new Set(args.flatMap((arg) => (arg === "" ? [""] : itemsOf(arg))));
      return items.filter((item) => !removed.has(item));
    }),
    REMOVE_AT: edit(1, Infinity, (items, indexes) => {
      const removed = new Set(positions(items, indexes));
      return items.filter((_, at) => !removed.has(at));
    }),
    REMOVE_DUPLICATES: edit(0, 0, unique),
    FILTER: edit(2, 2, filter),
    TRANSFORM: edit(1, Infinity, transform),
    REVERSE: edit(0, 0, (items) => items.reverse()),
    SORT: edit(0, Infinity, sort),
  }),
};

function itemsOf(list: Bytes): Bytes[] {
  return splitList(list, true);
}

/** An operation from a list and some more arguments to a list. */
function edit(
  least: number,
  most: number,
  change: (items: Bytes[], args: Bytes[], call: GenexCall) => Bytes[],
): Operation {
  return [least + 1, most + 1, ([list, ...args], call) => change(itemsOf(list), args, call).join(";")];
}

/** A negative index counts from the end. */
function position({ length }: readonly Bytes[], text: Bytes, last = length - 1): number {
  const index = integer(text);
  if (index < -length || index > last) invalid(`index ${index} is out of range for a list of ${length}`);
  return index < 0 ? index + length : index;
}

function positions(items: readonly Bytes[], args: readonly Bytes[]): number[] {
  return args.flatMap((arg) => splitList(arg)).map((index) => position(items, index));
}

function sublist(items: Bytes[], args: Bytes[]): Bytes[] {
  if (items.length === 0) return [];
  const [start = 0, length = 0] = args.map(integer);
  if (start < 0 || start >= items.length) invalid(`index ${start} is out of range for a list of ${items.length}`);
  if (length < -1) invalid(`the length is ${length}, but must be -1 or more`);
  return items.slice(start, length === -1 ? undefined : start + length);
}

function filter(items: Bytes[], [mode = "", pattern = ""]: Bytes[]): Bytes[] {
  const keeps = oneOf(mode, ["INCLUDE", "EXCLUDE"]) === "INCLUDE";
  const regex = compileRegex(pattern);
  return items.filter((item) => regex.test(item) === keeps);
}

function sort(items: Bytes[], args: Bytes[]): Bytes[] {
  const options = namedOptions(args, ["COMPARE", "CASE", "ORDER"]);
  if (Object.keys(options).length < args.length) invalid("an option of SORT is given twice");
  return items.sort(listOrder(options, oneOf));
}

function transform(items: Bytes[], [name = "", ...args]: Bytes[], call: GenexCall): Bytes[] {
  if (items.length === 0) return [];
  const [first = "", second = ""] = args;
  const actions = {
    APPEND: [1, (item) => item + first],
    PREPEND: [1, (item) => first + item],
    TOLOWER: [0, lowerCase],
    TOUPPER: [0, upperCase],
    STRIP: [0, trim],
    REPLACE: [2, (item) => replaceAll(first, second, item, searchRules(call)).output],
  } satisfies Record<string, [operands: number, (item: Bytes) => Bytes]>;
  const [operands, change] = actions[oneOf(name, Object.keys(actions) as (keyof typeof actions)[])];
  if (args.length < operands) invalid(`${name} lacks an argument`);
  for (const at of select(items, args.slice(operands))) items[at] = change(items[at] ?? "");
  return items;
}

function select(items: readonly Bytes[], [selector, ...args]: Bytes[]): number[] {
  if (selector === undefined) return [...items.keys()];
  const [least, most] = { AT: [1, Infinity], FOR: [2, 3], REGEX: [1, 1] }[oneOf(selector, ["AT", "FOR", "REGEX"])];
  if (args.length < (least ?? 0) || args.length > (most ?? 0)) invalid(`${selector} has the wrong number of arguments`);
  if (selector === "AT") return positions(items, args);
  if (selector === "REGEX") return [...items.keys()].filter((at) => compileRegex(args[0] ?? "").test(items[at] ?? ""));
  const [start = 0, stop = 0] = positions(items, args.slice(0, 2));
  const step = integer(args[2] ?? "1");
  if (step <= 0 || start > stop) invalid("FOR must run forwards");
  return [...items.keys()].filter((at) => at >= start && at <= stop && (at - start) % step === 0);
}
