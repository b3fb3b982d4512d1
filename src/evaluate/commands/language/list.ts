import { listOrder } from "../../../support/builtins/list-order.js";
import type { Bytes } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";
import { leadingInteger, parseInteger } from "../../../support/integers.js";
import { compileRegex } from "../../../support/regex/compile.js";
import { splitList } from "../../../support/values.js";
import { badArguments, type Call, expectArguments, expectKeywords, expectOneOf } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { commandWithForms, type Handler } from "../../core/subcommands.js";
import { TRANSFORM_KEYWORDS, transformList } from "./list-transform.js";

/** Undefined when the variable is not set. */
function itemsOf(cmake: Interpreter, name: Bytes): Bytes[] | undefined {
  const value = cmake.variables.get(name);
  return value === undefined ? undefined : splitList(value, cmake.isNew(7));
}

function readIndex(call: Call, cmake: Interpreter, text: Bytes): number {
  const index = parseInteger(text);
  if (index !== undefined && index === (index | 0)) return index;
  return cmake.isNew(121) ? badArguments(call, `"${text}" is not an index`, text) : leadingInteger(text);
}

/** A position in a list of this length, counted from the end when negative. */
function position(call: Call, cmake: Interpreter, text: Bytes, length: number, last = length - 1): number {
  const index = readIndex(call, cmake, text);
  if (index >= -length && index <= last) return index < 0 ? index + length : index;
  return badArguments(call, `index ${index} is out of range for a list of ${length}`, text);
}

/** An unset variable stays unset. */
function editList(cmake: Interpreter, name: Bytes, edit: (items: Bytes[]) => Bytes[]): void {
  const items = itemsOf(cmake, name);
  if (items) cmake.variables.set(name, edit(items).join(";"));
}

function adding(end: "front" | "back"): Handler {
  return (call, { variables }) => {
    const [name, ...items] = expectArguments(call, 1);
    if (items.length === 0) return;
    const [old, added] = [variables.text(name), items.join(";")];
    variables.set(name, old === "" ? added : end === "back" ? `${old};${added}` : `${added};${old}`);
  };
}

function popping(take: (items: Bytes[]) => Bytes | undefined): Handler {
  return (call, cmake) => {
    const [name, ...outputs] = expectArguments(call, 1);
    const items = itemsOf(cmake, name) ?? [];
    const wasEmpty = items.length === 0;
    if (outputs.length === 0) take(items);
    for (const output of outputs) cmake.variables.set(output, take(items));
    if (!wasEmpty) cmake.variables.set(name, items.join(";"));
  };
}

const SORT_KEYWORDS = { COMPARE: "value", CASE: "value", ORDER: "value" } as const;

function sortOrder(call: Call, args: Bytes[]): (a: Bytes, b: Bytes) => number {
  const options = expectKeywords(call, SORT_KEYWORDS, args);
  const repeated = args.find((arg, index) => index % 2 === 0 && args.indexOf(arg) < index);
  if (repeated) badArguments(call, `${repeated} is given twice`, repeated);
  return listOrder(options, (value, choices) => expectOneOf(call, value, choices));
}

export const list = commandWithForms("list", {
  LENGTH(call, cmake) {
    const [name, output] = expectArguments(call, 2, 2);
    cmake.variables.set(output, String(itemsOf(cmake, name)?.length ?? 0));
  },
  GET(call, cmake) {
    const [name, ...indexes] = expectArguments(call, 3);
    const output = indexes.pop() ?? "";
    const items = itemsOf(cmake, name);
    const picked = items && indexes.map((index) => items[position(call, cmake, index, items.length)]);
    cmake.variables.set(output, picked?.join(";") ?? "NOTFOUND");
  },
  JOIN(call, cmake) {
    const [name, glue, output] = expectArguments(call, 3, 3);
    cmake.variables.set(output, itemsOf(cmake, name)?.join(glue) ?? "");
  },
  SUBLIST(call, cmake) {
    const [name, begin, count, output] = expectArguments(call, 4, 4);
    const items = itemsOf(cmake, name) ?? [];
    if (items.length === 0) return cmake.variables.set(output, "");
    const [start, length] = [readIndex(call, cmake, begin), readIndex(call, cmake, count)];
    if (start < 0 || start >= items.length) {
      badArguments(call, `index ${start} is out of range for a list of ${items.length}`, begin);
    }
    if (length < -1) badArguments(call, `the length is ${length}, but must be -1 or more`, count);
    cmake.variables.set(output, items.slice(start, length === -1 ? undefined : start + length).join(";"));
  },
  FIND(call, cmake) {
    const [name, item, output] = expectArguments(call, 3, 3);
    cmake.variables.set(output, String(itemsOf(cmake, name)?.indexOf(item) ?? -1));
  },
  APPEND: adding("back"),
  PREPEND: { since: "3.15", run: adding("front") },
  INSERT(call, cmake) {
    const [name, index, ...added] = expectArguments(call, 3);
    const items = itemsOf(cmake, name) ?? [];
    const at = position(call, cmake, index, items.length, items.length);
    cmake.variables.set(name, [...items.slice(0, at), ...added, ...items.slice(at)].join(";"));
  },
  POP_BACK: { since: "3.15", run: popping((items) => items.pop()) },
  POP_FRONT: { since: "3.15", run: popping((items) => items.shift()) },
  REMOVE_AT(call, cmake) {
    const [name, ...indexes] = expectArguments(call, 2);
    const items = itemsOf(cmake, name) ?? [];
    const removed = new Set(indexes.map((index) => position(call, cmake, index, items.length)));
    cmake.variables.set(name, items.filter((_, index) => !removed.has(index)).join(";"));
  },
  REMOVE_ITEM(call, cmake) {
    const removed = new Set(call.args.slice(1));
    editList(cmake, expectArguments(call, 1)[0], (items) => items.filter((item) => !removed.has(item)));
  },
  REMOVE_DUPLICATES: (call, cmake) => editList(cmake, expectArguments(call, 1, 1)[0], unique),
  REVERSE: (call, cmake) => editList(cmake, expectArguments(call, 1, 1)[0], (items) => items.reverse()),
  SORT: {
    keywords: SORT_KEYWORDS,
    run(call, cmake) {
      const [name, ...options] = expectArguments(call, 1, 7);
      const order = sortOrder(call, options);
      editList(cmake, name, (items) => items.sort(order));
    },
  },
  FILTER: {
    keywords: { INCLUDE: "flag", EXCLUDE: "flag", REGEX: "value" },
    run(call, cmake) {
      const [name, mode, keyword, pattern] = expectArguments(call, 4, 4);
      const keeps = expectOneOf(call, mode, ["INCLUDE", "EXCLUDE"]) === "INCLUDE";
      expectOneOf(call, keyword, ["REGEX"]);
      editList(cmake, name, (items) => {
        const regex = compileRegex(pattern);
        return items.filter((item) => regex.test(item) === keeps);
      });
    },
  },
  TRANSFORM: {
    since: "3.12",
    keywords: TRANSFORM_KEYWORDS,
    run: (call, cmake) => transformList(call, cmake, itemsOf(cmake, expectArguments(call, 2)[0])),
  },
});
