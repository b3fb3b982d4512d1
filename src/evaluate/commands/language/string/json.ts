// string(JSON). Projects compare what ERROR_VARIABLE holds, so a failed lookup gives the value that CMake gives.
import type { Bytes } from "../../../../support/bytes.js";
import { badArguments, expectArguments } from "../../../core/command.js";
import type { Subcommand } from "../../../core/subcommands.js";
import { type Json, JsonError, memberNames, parseJson, printJson } from "./json-text.js";

function typeOf(value: Json): string {
  if (value === null) return "NULL";
  if (typeof value === "object") return value instanceof Map ? "OBJECT" : "ARRAY";
  return typeof value === "bigint" ? "NUMBER" : (typeof value).toUpperCase();
}

/** The last of `path`, as a position below `length`. */
function indexAt(path: readonly Bytes[], length = Infinity): number {
  const text = path.at(-1) ?? "";
  if (!/^\+?\d+$/.test(text)) throw new JsonError(`expected an array index, got: '${text}'`, path);
  if (Number(text) >= length) throw new JsonError(`expected an index less than ${length} got '${text}'`, path);
  return Number(text);
}

function follow(root: Json, steps: readonly Bytes[]): Json {
  return steps.reduce((value: Json, step, index) => {
    const path = steps.slice(0, index + 1);
    if (Array.isArray(value)) return value[indexAt(path, value.length)] ?? null;
    if (!(value instanceof Map)) {
      const need = `need element of OBJECT or ARRAY type to lookup '${step}' got ${typeOf(value)}`;
      throw new JsonError(`invalid path '${path.join(" ")}', ${need}`, path);
    }
    if (!value.has(step)) throw new JsonError(`member '${path.join(" ")}' not found`, path);
    return value.get(step) ?? null;
  }, root);
}

function wrongType(mode: string, wanted: string, value: Json, path?: readonly Bytes[]): never {
  throw new JsonError(`${mode} needs to be called with an element of type ${wanted}, got ${typeOf(value)}`, path);
}

function takeLast(args: Bytes[], what: string): Bytes {
  const last = args.pop();
  if (last === undefined) throw new JsonError(`missing ${what}`);
  return last;
}

const MODES: Readonly<Record<string, (text: Bytes, path: Bytes[]) => Bytes>> = {
  GET(text, path) {
    const value = follow(parseJson(text), path);
    if (typeof value === "boolean") return value ? "ON" : "OFF";
    return typeof value === "string" ? value : value === null ? "" : printJson(value);
  },
  GET_RAW: (text, path) => printJson(follow(parseJson(text), path)),
  TYPE: (text, path) => typeOf(follow(parseJson(text), path)),
  LENGTH(text, path) {
    const value = follow(parseJson(text), path);
    if (value instanceof Map) return String(value.size);
    return Array.isArray(value) ? String(value.length) : wrongType("LENGTH", "ARRAY or OBJECT", value, path);
  },
  MEMBER(text, path) {
    const index = takeLast(path, "member index");
    const value = follow(parseJson(text), path);
    if (!(value instanceof Map)) return wrongType("MEMBER", "OBJECT", value, path);
    return memberNames(value)[indexAt([...path, index], value.size)] ?? "";
  },
  REMOVE(text, path) {
    const root = parseJson(text);
    const key = takeLast(path, "member or index to remove");
    const parent = follow(root, path);
    if (parent instanceof Map) parent.delete(key);
    else if (Array.isArray(parent)) parent.splice(indexAt([...path, key], parent.length), 1);
    else wrongType("REMOVE", "ARRAY or OBJECT", parent, path);
    return printJson(root);
  },
  SET(text, path) {
    const root = parseJson(text);
    const value = takeLast(path, "new value");
    const key = takeLast(path, "member name to add");
    const parent = follow(root, path);
    if (parent instanceof Map) parent.set(key, parseJson(value));
    else if (Array.isArray(parent)) parent[Math.min(indexAt([...path, key]), parent.length)] = parseJson(value);
    else wrongType("SET", "OBJECT or ARRAY", parent);
    return printJson(root);
  },
  EQUAL(text, others) {
    const other = takeLast(others.slice(0, 1), "second json string argument");
    return printJson(parseJson(text)) === printJson(parseJson(other)) ? "ON" : "OFF";
  },
  STRING_ENCODE: (text) => printJson(text),
};

function answer([name = "", text, ...path]: readonly Bytes[]): Bytes {
  const mode = Object.hasOwn(MODES, name) ? MODES[name] : undefined;
  if (!mode) throw new JsonError(`"${name}" is not one of ${Object.keys(MODES).join(", ")}`);
  if (text === undefined) throw new JsonError("missing json string argument");
  return mode(text, path);
}

export const json: Subcommand = {
  since: "3.19",
  keywords: { ERROR_VARIABLE: "value", ...Object.fromEntries(Object.keys(MODES).map((mode) => [mode, "list"])) },
  run(call, { variables }) {
    const [output, ...args] = expectArguments(call, 2);
    const errorVariable = args[0] === "ERROR_VARIABLE" ? args.splice(0, 2)[1] : undefined;
    try {
      if (errorVariable !== undefined) variables.set(errorVariable, "NOTFOUND");
      variables.set(output, answer(args));
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      if (errorVariable === undefined) return badArguments(call, error.message);
      variables.set(errorVariable, error.message);
      variables.set(output, error.path ? `${error.path.join("-")}-NOTFOUND` : "NOTFOUND");
    }
  },
};
