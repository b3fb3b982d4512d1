// set(), unset(), option() and mark_as_advanced().
import type { CacheType } from "../../../model/model.js";
import type { Bytes } from "../../../support/bytes.js";
import { absolute } from "../../../support/paths.js";
import { isOff, isOn, splitList } from "../../../support/values.js";
import {
  badArguments,
  type Call,
  type Command,
  expectArguments,
  expectKeywords,
  expectOneOf,
} from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { asCached, CACHE_TYPES } from "../../startup.js";

interface CacheDeclaration {
  readonly value: Bytes;
  readonly type: CacheType;
  readonly help: Bytes;
  readonly force?: boolean;
}

/** As set(CACHE): a value that is already there stays, unless forced. */
export function declareCacheEntry(cmake: Interpreter, name: Bytes, declaration: CacheDeclaration): void {
  const { type, help } = declaration;
  const force = declaration.force === true || type === "INTERNAL";
  const existing = cmake.model.cache.get(name);
  const declared = existing?.declared ?? { origin: cmake.origin, value: declaration.value };
  if (existing && existing.type !== "UNINITIALIZED" && !force) {
    existing.declared = declared;
    return;
  }
  let value = force ? declaration.value : (existing?.value ?? declaration.value);
  if (existing?.type === "UNINITIALIZED" && (type === "PATH" || type === "FILEPATH")) {
    value = splitList(value)
      .map((path) => (isOff(path) ? path : absolute(cmake.model.root.sourceFolder, path)))
      .join(";");
  }
  cmake.variables.setCache(name, asCached(cmake, type, value), type, help).declared = declared;
  if (!cmake.isNew(126)) cmake.variables.set(name, undefined);
}

/** NAME, for ENV{NAME} or CACHE{NAME}. */
function nameInside(kind: "ENV" | "CACHE", text: Bytes): Bytes | undefined {
  const isWrapped = text.startsWith(kind) && text[kind.length] === "{" && text.length > kind.length + 2;
  return isWrapped ? text.slice(kind.length + 1, -1) : undefined;
}

function cacheName(cmake: Interpreter, text: Bytes): Bytes | undefined {
  const name = nameInside("CACHE", text);
  return name !== undefined && text.endsWith("}") && cmake.hasVersion("4.2") ? name : undefined;
}

function setEnvironment(cmake: Interpreter, name: Bytes, [value, extra]: readonly Bytes[]): void {
  if (value) cmake.environment.set(name, value);
  else if (cmake.environment.has(name)) cmake.environment.set(name, "");
  if (extra !== undefined) cmake.warn("ignored-argument", `set(ENV{${name}}) takes one value, and ignores "${extra}"`);
}

function setInParent(cmake: Interpreter, name: Bytes, value: Bytes | undefined): void {
  if (cmake.variables.hasParentScope) cmake.variables.setInParent(name, value);
  else cmake.note("no-parent-scope", `${name} is not set, because there is no parent scope here`);
}

function setByKeywords(call: Call, cmake: Interpreter, name: Bytes): void {
  const start = call.args.indexOf("VALUE", 1);
  if (start < 0) badArguments(call, "CACHE{} needs VALUE");
  const options = expectKeywords(call, { TYPE: "value", HELP: "list", FORCE: "flag" }, call.args.slice(1, start));
  if (options.HELP?.length === 0) badArguments(call, "HELP needs a value", "HELP");
  const existing = cmake.model.cache.get(name);
  const typed = existing?.type === "UNINITIALIZED" ? undefined : existing;
  declareCacheEntry(cmake, name, {
    value: call.args.slice(start + 1).join(";"),
    type: expectOneOf(call, options.TYPE ?? typed?.type ?? "STRING", CACHE_TYPES),
    help: options.HELP?.join("") ?? typed?.help ?? "",
    force: options.FORCE,
  });
}

function setInCache(call: Call, cmake: Interpreter, name: Bytes, keyword: number): void {
  const [written = "", help = "", force] = call.args.slice(keyword + 1);
  const type = CACHE_TYPES.find((candidate) => candidate === written);
  if (!type) cmake.note("unknown-cache-type", `"${written}" is not a type of cache entry, so ${name} is a STRING`);
  const value = call.args.slice(1, keyword).join(";");
  declareCacheEntry(cmake, name, { value, type: type ?? "STRING", help, force: force !== undefined });
}

const set: Command = {
  name: "set",
  keywords: { CACHE: "list", FORCE: "flag", PARENT_SCOPE: "flag" },
  run(call, cmake) {
    const args = expectArguments(call, 1);
    const { length, 0: name } = args;
    const inEnvironment = nameInside("ENV", name);
    if (inEnvironment !== undefined) return setEnvironment(cmake, inEnvironment, args.slice(1));
    const inCache = cacheName(cmake, name);
    if (inCache !== undefined) return setByKeywords(call, cmake, inCache);
    if (length === 1) return cmake.variables.set(name, undefined);
    const last = args[length - 1];
    if (last === "PARENT_SCOPE") return setInParent(cmake, name, length > 2 ? args.slice(1, -1).join(";") : undefined);
    const force = length > 4 && last === "FORCE";
    const keyword = length - (force ? 4 : 3);
    const isCache = keyword > 0 && args[keyword] === "CACHE";
    if (last === "CACHE" || args[length - 2] === "CACHE" || (force && !isCache)) {
      badArguments(call, "a cache entry is set with: NAME VALUE CACHE TYPE HELP [FORCE]");
    }
    if (isCache) setInCache(call, cmake, name, keyword);
    else cmake.variables.set(name, length === 2 ? last : args.slice(1).join(";"));
  },
};

const unset: Command = {
  name: "unset",
  keywords: { CACHE: "flag", PARENT_SCOPE: "flag" },
  run(call, cmake) {
    const [name, where] = expectArguments(call, 1, 2);
    const inEnvironment = nameInside("ENV", name);
    const inCache = cacheName(cmake, name);
    if (inEnvironment !== undefined) cmake.environment.delete(inEnvironment);
    else if (inCache !== undefined) {
      expectArguments(call, 1, 1);
      cmake.model.cache.delete(inCache);
    } else if (where === undefined) cmake.variables.set(name, undefined);
    else if (expectOneOf(call, where, ["CACHE", "PARENT_SCOPE"]) === "CACHE") cmake.model.cache.delete(name);
    else setInParent(cmake, name, undefined);
  },
};

const option: Command = {
  name: "option",
  run(call, cmake) {
    const [name, help, initial = "OFF"] = expectArguments(call, 2, 3);
    const { variables } = cmake;
    if (cmake.isNew(77) && variables.getNormal(name) !== undefined) return;
    const existing = cmake.model.cache.get(name);
    const value = isOn(initial) ? "ON" : "OFF";
    const declared = existing?.declared ?? { origin: cmake.origin, value };
    if (existing && existing.type !== "UNINITIALIZED") Object.assign(existing, { help, declared });
    else {
      variables.setCache(name, existing?.value ?? value, "BOOL", help).declared = declared;
      variables.set(name, undefined);
    }
  },
};

const markAsAdvanced: Command = {
  name: "mark_as_advanced",
  keywords: { CLEAR: "flag", FORCE: "flag" },
  run(call, cmake) {
    const [first, ...others] = expectArguments(call, 1);
    const overwrite = first === "CLEAR" || first === "FORCE";
    for (const name of overwrite ? others : call.args) {
      const missing = !cmake.model.cache.has(name);
      if (missing && !cmake.isNew(102)) cmake.variables.setCache(name, "", "UNINITIALIZED");
      const properties = cmake.model.cache.get(name)?.properties;
      if (overwrite || !properties?.has("ADVANCED")) properties?.set("ADVANCED", first === "CLEAR" ? "0" : "1");
    }
  },
};

export const VARIABLE_COMMANDS = [set, unset, option, markAsAdvanced];
