// The commands that set, read and define properties.
import { PROPERTY_DEFINITIONS } from "../../../model/property-definitions.js";
import type { Bytes } from "../../../support/bytes.js";
import { getOrCreate } from "../../../support/collections.js";
import { parseKeywords } from "../../../support/keywords.js";
import { badArguments, type Call, type Command, expectArguments } from "../../core/command.js";
import { directoryOwner, globalOwner, isKnownSource, type PropertyOwner, sourceOwner } from "./property-owners.js";
import { ownersOf, requireDirectory, SOURCE_SCOPE_KEYWORDS, sourcesOf, testsOf } from "./property-scopes.js";

const SCOPE_KEYWORDS = {
  GLOBAL: "flag",
  TARGET: "list",
  FILE_SET: "list",
  SOURCE: "list",
  INSTALL: "list",
  TEST: "list",
  CACHE: "list",
  ...SOURCE_SCOPE_KEYWORDS,
} as const;

const setProperty: Command = {
  name: "set_property",
  keywords: { ...SCOPE_KEYWORDS, APPEND: "flag", APPEND_STRING: "flag", PROPERTY: "list" },
  run(call, cmake) {
    const [scope, ...args] = expectArguments(call, 2);
    const isChange = (word: Bytes): boolean => word === "APPEND" || word === "APPEND_STRING";
    const { before, after } = splitAt(
      call,
      args.filter((word) => !isChange(word)),
      "PROPERTY",
    );
    const [name = badArguments(call, "PROPERTY needs a name", "PROPERTY"), ...values] = after;
    const change = args.findLast(isChange);
    const how = change === undefined ? "set" : change === "APPEND" ? "append" : "appendString";
    const value = values.length > 0 ? values.join(";") : undefined;
    for (const owner of ownersOf(call, cmake, scope, before)) owner.change(name, value, how);
  },
};

const QUESTIONS = { SET: "flag", DEFINED: "flag", BRIEF_DOCS: "flag", FULL_DOCS: "flag" } as const;

const getProperty: Command = {
  name: "get_property",
  keywords: { ...SCOPE_KEYWORDS, VARIABLE: "flag", PROPERTY: "value", ...QUESTIONS },
  run(call, cmake) {
    const [variable, scope, ...args] = expectArguments(call, 3);
    const asked = parseKeywords({ PROPERTY: "value", ...QUESTIONS }, args);
    const name = asked.PROPERTY ?? badArguments(call, "PROPERTY and a name are missing");
    const definition = cmake.model.state(PROPERTY_DEFINITIONS).get(scope)?.get(name);
    const answer = (value: Bytes | undefined): void => cmake.variables.set(variable, value);
    if (asked.DEFINED) return answer(definition ? "1" : "0");
    if (asked.BRIEF_DOCS) return answer(definition?.briefDocs || "NOTFOUND");
    if (asked.FULL_DOCS) return answer(definition?.fullDocs || "NOTFOUND");
    if (asked.rest.length === 0 && !["GLOBAL", "DIRECTORY", "VARIABLE"].includes(scope)) {
      badArguments(call, `${scope} needs a name`, scope);
    }
    const value =
      scope === "VARIABLE" ? cmake.variables.get(name) : ownersOf(call, cmake, scope, asked.rest)[0]?.get(name);
    answer(asked.SET ? (value === undefined ? "0" : "1") : value);
  },
};

const DEFINABLE_SCOPES = ["GLOBAL", "DIRECTORY", "TARGET", "SOURCE", "TEST", "VARIABLE", "CACHED_VARIABLE"];

const DEFINITION_KEYWORDS = {
  PROPERTY: "value",
  INHERITED: "flag",
  BRIEF_DOCS: "list",
  FULL_DOCS: "list",
  INITIALIZE_FROM_VARIABLE: "value",
} as const;

const defineProperty: Command = {
  name: "define_property",
  needsProject: true,
  keywords: DEFINITION_KEYWORDS,
  run(call, cmake) {
    const [scope, ...args] = expectArguments(call, 1);
    if (!DEFINABLE_SCOPES.includes(scope)) badArguments(call, `"${scope}" is not a scope of properties`, scope);
    const parsed = parseKeywords(DEFINITION_KEYWORDS, args);
    if (parsed.rest[0] !== undefined) badArguments(call, `unexpected argument "${parsed.rest[0]}"`, parsed.rest[0]);
    const name = parsed.PROPERTY ?? badArguments(call, "PROPERTY and a name are missing");
    const initializer = parsed.INITIALIZE_FROM_VARIABLE;
    if (initializer !== undefined) {
      if (scope !== "TARGET") badArguments(call, "only a TARGET property can start from a variable", scope);
      if (!initializer.endsWith(name) || !name.includes("_") || /^_?CMAKE_/.test(initializer)) {
        const rule = "the variable must end with the property's name, which must hold a _, and not start with CMAKE_";
        badArguments(call, rule, initializer);
      }
    }
    const ofScope = getOrCreate(
      cmake.model.state(PROPERTY_DEFINITIONS),
      scope.replace("D_VARIABLE", ""),
      () => new Map(),
    );
    getOrCreate(ofScope, name, () => ({
      inherited: parsed.INHERITED,
      briefDocs: parsed.BRIEF_DOCS?.join("") ?? "",
      fullDocs: parsed.FULL_DOCS?.join("") ?? "",
      initializer,
    }));
  },
};

function splitAt(call: Call, args: readonly Bytes[], keyword: Bytes): { before: Bytes[]; after: Bytes[] } {
  const at = args.indexOf(keyword);
  if (at < 0) badArguments(call, `${keyword} is missing`);
  return { before: args.slice(0, at), after: args.slice(at + 1) };
}

function setPairs(call: Call, owners: readonly PropertyOwner[], pairs: readonly Bytes[]): void {
  if (pairs.length % 2 !== 0) badArguments(call, "each property needs exactly one value; quote a list or an empty one");
  for (const owner of owners) {
    for (let at = 0; at < pairs.length; at += 2) owner.change(pairs[at] ?? "", pairs[at + 1], "set");
  }
}

function setsPairs(name: string, scope: Bytes, keywords: Command["keywords"] = {}): Command {
  return {
    name,
    needsProject: scope !== "DIRECTORY",
    keywords: { ...keywords, PROPERTIES: "list" },
    run(call, cmake) {
      const { before, after } = splitAt(call, scope === "SOURCE" ? inModernForm(call.args) : call.args, "PROPERTIES");
      setPairs(call, ownersOf(call, cmake, scope, before), after);
    },
  };
}

/** set_source_files_properties once took a few properties without the PROPERTIES keyword. */
function inModernForm(args: readonly Bytes[]): readonly Bytes[] {
  const isSwitch = (word: Bytes): boolean => ["GENERATED", "ABSTRACT", "WRAP_EXCLUDE"].includes(word);
  const start = args.findIndex((word) => isSwitch(word) || /^(COMPILE_FLAGS|OBJECT_DEPENDS|PROPERTIES)$/.test(word));
  if (start < 0) return [...args, "PROPERTIES"];
  const end = args.includes("PROPERTIES") ? args.indexOf("PROPERTIES") : args.length;
  const old = args.slice(start, end).flatMap((word) => (isSwitch(word) ? [word, "1"] : [word]));
  return [...args.slice(0, start), "PROPERTIES", ...old, ...args.slice(end + 1)];
}

const getTargetProperty: Command = {
  name: "get_target_property",
  needsProject: true,
  run(call, cmake) {
    const [variable, target, name] = expectArguments(call, 3, 3);
    const mayBeMissing = !cmake.isNew(45) && !cmake.model.findTarget(target, cmake.directory);
    const value = mayBeMissing ? undefined : ownersOf(call, cmake, "TARGET", [target])[0]?.get(name);
    cmake.variables.set(variable, value ?? `${variable}-NOTFOUND`);
  },
};

const getSourceFileProperty: Command = {
  name: "get_source_file_property",
  needsProject: true,
  keywords: { DIRECTORY: "value", TARGET_DIRECTORY: "value" },
  run(call, cmake) {
    const [variable, ...args] = expectArguments(call, 3, 5);
    const name = args.pop() ?? "";
    const [source] = sourcesOf(call, cmake, args);
    const needsNoMention = name === "LOCATION" || (name === "GENERATED" && cmake.isNew(163));
    const isAnswerable = source && (needsNoMention || isKnownSource(source.directory, source.file));
    const value = isAnswerable ? sourceOwner(cmake, source.directory, source.file).get(name) : undefined;
    cmake.variables.set(variable, value ?? "NOTFOUND");
  },
};

const getTestProperty: Command = {
  name: "get_test_property",
  needsProject: true,
  keywords: { DIRECTORY: "value" },
  run(call, cmake) {
    const [test, name, ...rest] = expectArguments(call, 3, 5);
    const variable = rest.pop() ?? "";
    cmake.variables.set(variable, testsOf(call, cmake, [test, ...rest])[0]?.owner?.get(name) ?? "NOTFOUND");
  },
};

const getDirectoryProperty: Command = {
  name: "get_directory_property",
  keywords: { DIRECTORY: "value", DEFINITION: "value" },
  run(call, cmake) {
    const [variable, ...args] = expectArguments(call, 2);
    const folder = args[0] === "DIRECTORY" ? args.splice(0, 2)[1] : undefined;
    const directory = requireDirectory(call, cmake, folder);
    const [name = badArguments(call, "the property's name is missing"), asked] = args;
    if (name !== "DEFINITION") return cmake.variables.set(variable, directoryOwner(cmake, directory).get(name) ?? "");
    if (asked === undefined) return badArguments(call, "DEFINITION needs the name of a variable", name);
    const value = directory === cmake.directory ? cmake.variables.get(asked) : cmake.model.variable(directory, asked);
    cmake.variables.set(variable, value ?? "");
  },
};

const getCmakeProperty: Command = {
  name: "get_cmake_property",
  run(call, cmake) {
    const [variable, name] = expectArguments(call, 2);
    const isOfDirectory = name === "VARIABLES" || name === "MACROS";
    const value = (isOfDirectory ? directoryOwner(cmake, cmake.directory) : globalOwner(cmake)).get(name);
    cmake.variables.set(variable, value ?? (name === "MACROS" || name === "COMPONENTS" ? "" : "NOTFOUND"));
  },
};

export const PROPERTY_COMMANDS: readonly Command[] = [
  setProperty,
  getProperty,
  defineProperty,
  setsPairs("set_target_properties", "TARGET"),
  setsPairs("set_source_files_properties", "SOURCE", SOURCE_SCOPE_KEYWORDS),
  setsPairs("set_tests_properties", "TEST", { DIRECTORY: "value" }),
  setsPairs("set_directory_properties", "DIRECTORY"),
  getTargetProperty,
  getSourceFileProperty,
  getTestProperty,
  getDirectoryProperty,
  getCmakeProperty,
];
