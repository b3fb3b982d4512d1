import type { Target, TargetType } from "../../../model/target.js";
import type { Bytes } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { isOff, isOn } from "../../../support/values.js";
import { badArguments, type Call, type Command, expectArguments } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { checkNameIsFree, checkTargetName, createTarget, type TargetOptions } from "./create-target.js";
import { requireTarget } from "./find-target.js";

const EXECUTABLE_FLAGS = ["WIN32", "MACOSX_BUNDLE", "EXCLUDE_FROM_ALL", "IMPORTED", "GLOBAL", "ALIAS"];
const LIBRARY_TYPES = ["STATIC", "SHARED", "MODULE", "OBJECT", "INTERFACE", "UNKNOWN"] as const;
const LIBRARY_FLAGS = [...LIBRARY_TYPES, "EXCLUDE_FROM_ALL", "IMPORTED", "GLOBAL", "ALIAS", "SYMBOLIC"];

const asKeywords = (flags: string[]): Command["keywords"] => Object.fromEntries(flags.map((flag) => [flag, "flag"]));

export const addExecutable: Command = {
  name: "add_executable",
  needsProject: true,
  keywords: asKeywords(EXECUTABLE_FLAGS),
  run(call, cmake) {
    const { name, flags, rest } = readDeclaration(call, EXECUTABLE_FLAGS);
    if (flags.has("ALIAS")) return addAlias(call, cmake, name, flags, rest);
    if (flags.has("IMPORTED") && flags.size > (flags.has("GLOBAL") ? 2 : 1)) {
      badArguments(call, "an IMPORTED executable takes no option but GLOBAL");
    }
    const target = createTarget(cmake, name, "EXECUTABLE", optionsOf(cmake, flags));
    if (flags.has("WIN32")) target.properties.set("WIN32_EXECUTABLE", "ON", call.origin);
    if (flags.has("MACOSX_BUNDLE")) target.properties.set("MACOSX_BUNDLE", "ON", call.origin);
    addSources(call, target, rest);
  },
};

export const addLibrary: Command = {
  name: "add_library",
  needsProject: true,
  keywords: asKeywords(LIBRARY_FLAGS),
  run(call, cmake) {
    const { name, flags, rest } = readDeclaration(call, LIBRARY_FLAGS);
    if (flags.has("ALIAS")) return addAlias(call, cmake, name, flags, rest);
    const target = createTarget(cmake, name, libraryType(call, cmake, flags), optionsOf(cmake, flags));
    if (flags.has("SYMBOLIC")) target.properties.set("SYMBOLIC", "TRUE", call.origin);
    addSources(call, target, rest);
  },
};

export const addDependencies: Command = {
  name: "add_dependencies",
  needsProject: true,
  run(call, cmake) {
    const [name, ...dependencies] = expectArguments(call, 1);
    const target = requireTarget(call, cmake, name);
    for (const value of dependencies) target.dependencies.push({ value, origin: call.origin, from: cmake.directory });
  },
};

/** The options come right after the name; from the first other word on, all are sources. */
function readDeclaration(call: Call, known: readonly string[]): { name: Bytes; flags: Set<Bytes>; rest: Bytes[] } {
  const [name, ...rest] = expectArguments(call, 1);
  const flags = new Set<Bytes>();
  const isFlag = (word: Bytes): boolean => known.includes(word) && (word !== "GLOBAL" || flags.has("IMPORTED"));
  for (let word = rest[0]; word !== undefined && isFlag(word); word = rest[0]) {
    flags.add(word);
    rest.shift();
  }
  return { name, flags, rest };
}

function optionsOf(cmake: Interpreter, flags: ReadonlySet<Bytes>): TargetOptions {
  if (!flags.has("IMPORTED")) return { excludeFromAll: flags.has("EXCLUDE_FROM_ALL") };
  const isGlobal = flags.has("GLOBAL") || cmake.variables.isOn("CMAKE_FIND_PACKAGE_TARGETS_GLOBAL");
  return { imported: isGlobal ? "global" : "local" };
}

function libraryType(call: Call, cmake: Interpreter, flags: ReadonlySet<Bytes>): TargetType {
  const given = [...flags].flatMap((flag) => LIBRARY_TYPES.filter((type) => type === flag));
  if (given.length > 1 && flags.has("INTERFACE")) badArguments(call, "an INTERFACE library cannot have another type");
  if (given.length === 0 && flags.has("IMPORTED")) badArguments(call, "an IMPORTED library needs a type", "IMPORTED");
  if (flags.has("UNKNOWN") && !flags.has("IMPORTED")) badArguments(call, "only an IMPORTED library can be UNKNOWN");
  const type = given.at(-1) ?? (isOff(cmake.variables.get("BUILD_SHARED_LIBS")) ? "STATIC" : "SHARED");
  const support = cmake.model.properties.get("TARGET_SUPPORTS_SHARED_LIBS");
  if ((type !== "SHARED" && type !== "MODULE") || support === undefined || isOn(support) || flags.has("IMPORTED")) {
    return `${type}_LIBRARY`;
  }
  const message = `the target platform has no ${type} libraries`;
  if (cmake.isNew(164)) fail("no-shared-libraries", message, { help: "make it a STATIC library" });
  cmake.warn("no-shared-libraries", `${message}; a STATIC one is built instead`);
  return "STATIC_LIBRARY";
}

function addSources(call: Call, target: Target, sources: readonly Bytes[]): void {
  if (!target.imported) target.properties.append("SOURCES", sources.join(";"), call.origin);
}

function addAlias(call: Call, cmake: Interpreter, name: Bytes, flags: ReadonlySet<Bytes>, rest: Bytes[]): void {
  const [realName] = rest;
  if (realName === undefined || rest.length > 1 || flags.size > 1) {
    return badArguments(call, "ALIAS takes exactly one target, and no other option", "ALIAS");
  }
  checkTargetName(cmake, name, true);
  const target = requireTarget(call, cmake, realName);
  const isExecutable = target.type === "EXECUTABLE";
  if (target.type === "UTILITY" || isExecutable !== (call.origin.command === "add_executable")) {
    badArguments(call, `"${realName}" is not ${isExecutable ? "a library" : "of this kind of target"}`, realName);
  }
  if (isExecutable || cmake.isNew(107)) checkNameIsFree(cmake, name);
  if (cmake.model.isGlobal(target)) cmake.model.aliases.set(name, target);
  else cmake.directory.localTargets.set(name, target);
}
