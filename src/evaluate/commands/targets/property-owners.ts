// How each scope stores and computes its properties, behind one interface for all the property commands.
import type { Directory } from "../../../model/directory.js";
import { importedProperty, importedSuffix } from "../../../model/imported.js";
import type { CacheEntry, CacheType } from "../../../model/model.js";
import type { Properties } from "../../../model/properties.js";
import { inheritedValue } from "../../../model/property-definitions.js";
import {
  findSourceKey,
  findSourceProperties,
  HEADER_EXTENSIONS,
  isMarkedGenerated,
  languageOfExtension,
  markGenerated,
  SOURCE_EXTENSIONS,
  sourcePropertiesOf,
} from "../../../model/sources.js";
import { fileSetEntries, rawTargetProperty } from "../../../model/target-properties.js";
import { hasProduct, type Target } from "../../../model/target.js";
import type { Bytes } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { absolute, extension } from "../../../support/paths.js";
import { isOff, isOn, splitList } from "../../../support/values.js";
import type { Interpreter } from "../../core/interpreter.js";
import { computedDirectoryProperty, computedGlobalProperty } from "./computed-properties.js";
import { isOfOtherBuildType } from "./initial-properties.js";

export type Change = "set" | "append" | "appendString";

export interface PropertyOwner {
  get(name: Bytes): Bytes | undefined;
  /** Setting undefined unsets. */
  change(name: Bytes, value: Bytes | undefined, how: Change): void;
}

function applyChange(cmake: Interpreter, to: Properties, name: Bytes, value: Bytes | undefined, how: Change): void {
  if (how === "set") to.set(name, value, cmake.origin);
  else to[how](name, value ?? "", cmake.origin);
}

export function storedOwner(cmake: Interpreter, scope: Bytes, stored: Properties, at: Directory): PropertyOwner {
  return {
    get: (name) => stored.get(name) ?? inheritedValue(cmake.model, scope, at, name),
    change: (name, value, how) => applyChange(cmake, stored, name, value, how),
  };
}

export function globalOwner(cmake: Interpreter): PropertyOwner {
  const stored = storedOwner(cmake, "GLOBAL", cmake.model.properties, cmake.model.root);
  return { ...stored, get: (name) => computedGlobalProperty(cmake, name) ?? stored.get(name) };
}

const DIRECTORY_LISTS = /^(INCLUDE_DIRECTORIES|COMPILE_(OPTIONS|DEFINITIONS)|LINK_(OPTIONS|DIRECTORIES))$/;

export function directoryOwner(cmake: Interpreter, directory: Directory): PropertyOwner {
  const stored = storedOwner(cmake, "DIRECTORY", directory.properties, directory);
  return {
    ...stored,
    get: (name) =>
      computedDirectoryProperty(cmake, directory, name) ??
      stored.get(name) ??
      (DIRECTORY_LISTS.test(name) ? "" : undefined),
  };
}

const OBJECTS_AMONG_SOURCES = /;\$<TARGET_OBJECTS:[^;]*|^(\$<TARGET_OBJECTS:[^;]*;?)+/g;

/** `alias` is the name by which the target was asked for. */
export function targetOwner(cmake: Interpreter, target: Target, alias = target.name): PropertyOwner {
  const { model } = cmake;
  return {
    get(name) {
      const isAlias = alias !== target.name;
      if (name === "ALIASED_TARGET") return isAlias ? target.name : undefined;
      if (name === "ALIAS_GLOBAL") return isAlias ? (model.aliases.has(alias) ? "TRUE" : "FALSE") : undefined;
      if (isOfOtherBuildType(cmake, target, name)) return undefined;
      if (name === "SOURCES" && !cmake.isNew(51))
        return target.properties.get(name)?.replace(OBJECTS_AMONG_SOURCES, "");
      return locationOf(cmake, target, name) ?? rawTargetProperty(model, target, name);
    },
    change(name, value, how) {
      checkWritable(target, name);
      if (name === "IMPORTED_GLOBAL") return promote(cmake, target, value);
      const entries = fileSetEntries(target, name);
      if (!entries) return applyChange(cmake, target.properties, name, value, how);
      if (how === "set") entries.length = 0;
      if (value) entries.push({ value, origin: cmake.origin });
    },
  };
}

const ALWAYS_READ_ONLY = /^(NAME|TYPE|MANUALLY_ADDED_DEPENDENCIES|(INTERFACE_)?(HEADER|CXX_MODULE)_SETS)$/;
const READ_ONLY_SINCE_CMP0160 = /^(ALIAS_GLOBAL|BINARY_DIR|SOURCE_DIR|IMPORTED|LOCATION(_\w+)?)$/;

function checkWritable(target: Target, name: Bytes): void {
  const isReadOnly =
    ALWAYS_READ_ONLY.test(name) ||
    (target.policies.isNew(160) && READ_ONLY_SINCE_CMP0160.test(name)) ||
    (target.imported ? name === "SOURCES" || name === "EXPORT_NAME" : name === "IMPORTED_GLOBAL");
  if (isReadOnly) fail("read-only-property", `the property ${name} of "${target.name}" cannot be set`);
}

function promote(cmake: Interpreter, target: Target, value: Bytes | undefined): void {
  if (cmake.model.isGlobal(target) && isOn(value)) return;
  if (!isOn(value) || target.directory !== cmake.directory) {
    fail("read-only-property", `IMPORTED_GLOBAL can only be set to TRUE, in the directory of "${target.name}"`);
  }
  cmake.model.targets.set(target.name, target);
}

/** LOCATION, LOCATION_<CONFIG> and <CONFIG>_LOCATION. */
function locationOf(cmake: Interpreter, target: Target, name: Bytes): Bytes | undefined {
  const match = /^(?:LOCATION(?:_(\w+))?|(?!IMPORTED_|XCODE_)(\w+)_LOCATION)$/.exec(name);
  if (!match || !(hasProduct(target) || target.type === "UNKNOWN_LIBRARY")) return undefined;
  if (target.imported) {
    const suffix = importedSuffix(target, () => match[1] ?? match[2] ?? "");
    return importedProperty(target, "IMPORTED_LOCATION", suffix) ?? `${target.name}-NOTFOUND`;
  }
  if (target.properties.has(name)) return undefined;
  if (cmake.isNew(26)) {
    fail("target-location", `the LOCATION of "${target.name}" cannot be read while configuring`, {
      help: `use $<TARGET_FILE:${target.name}>`,
    });
  }
  return expectedLocation(cmake, target);
}

/** Where the product will be, going by the properties as they are now. */
function expectedLocation({ variables }: Interpreter, target: Target): Bytes {
  const property = (name: Bytes): Bytes | undefined => target.properties.get(name);
  const { type } = target;
  const kind = type === "EXECUTABLE" ? "RUNTIME" : type === "STATIC_LIBRARY" ? "ARCHIVE" : "LIBRARY";
  const platformName = type === "MODULE_LIBRARY" ? "SHARED_MODULE" : type;
  const affix = (name: Bytes): Bytes => property(name) ?? variables.text(`CMAKE_${platformName}_${name}`);
  const folder =
    property(`${kind}_OUTPUT_DIRECTORY`) ??
    variables.text(type === "EXECUTABLE" ? "EXECUTABLE_OUTPUT_PATH" : "LIBRARY_OUTPUT_PATH");
  const baseName = property(`${kind}_OUTPUT_NAME`) ?? property("OUTPUT_NAME") ?? target.name;
  return `${absolute(target.directory.binaryFolder, folder)}/${affix("PREFIX")}${baseName}${affix("SUFFIX")}`;
}

export function sourceOwner(cmake: Interpreter, directory: Directory, given: Bytes): PropertyOwner {
  const { model } = cmake;
  // Before CMP0115 a name without its extension means the file that is already known.
  const guesses =
    cmake.isNew(115) || given.startsWith("/") || extension(given) !== ""
      ? []
      : [...SOURCE_EXTENSIONS, ...HEADER_EXTENSIONS];
  const file = guesses.map((suffix) => `${given}.${suffix}`).find((name) => findSourceKey(directory, name)) ?? given;
  const candidates = [directory.sourceFolder, directory.binaryFolder].map((folder) => absolute(folder, file));
  const isGenerated = (): boolean => candidates.some((path) => isMarkedGenerated(model, path));
  return {
    get(name) {
      const stored = findSourceProperties(directory, file, cmake.policyStack.current)?.get(name);
      if (name === "GENERATED") return isOn(stored) || (cmake.isNew(163) && isGenerated()) ? "1" : "0";
      if (name === "LOCATION") return candidates.find((path) => cmake.host.status(path)) ?? candidates[1];
      if (name === "LANGUAGE") return stored ?? languageOfExtension(model, directory, extension(file)) ?? "";
      return stored ?? inheritedValue(cmake.model, "SOURCE", directory, name);
    },
    change(name, value, how) {
      applyChange(cmake, sourcePropertiesOf(directory, file), name, value, how);
      if (name !== "GENERATED" || isOff(value)) return;
      // A generated file whose folder is undecided is in the binary folder.
      const path = absolute(directory.binaryFolder, findSourceKey(directory, file) ?? file);
      markGenerated(model, directory, path, cmake.origin);
    },
  };
}

const CACHE_TYPES: readonly CacheType[] = ["BOOL", "PATH", "FILEPATH", "STRING", "INTERNAL", "STATIC", "UNINITIALIZED"];

export function cacheOwner(cmake: Interpreter, variable: Bytes, entry: CacheEntry): PropertyOwner {
  const get = (name: Bytes): Bytes | undefined =>
    ({ VALUE: entry.value, TYPE: entry.type, HELPSTRING: entry.help })[name] ?? entry.properties.get(name);
  return {
    get,
    change(name, given, how) {
      const earlier = how === "set" ? "" : (get(name) ?? "");
      const value = [earlier, given ?? ""].filter((part) => part !== "").join(how === "append" ? ";" : "");
      if (name === "VALUE") cmake.variables.setCache(variable, value, entry.type, entry.help);
      else if (name === "HELPSTRING") entry.help = value;
      else if (name === "TYPE") {
        entry.type = CACHE_TYPES.find((type) => type === value) ?? fail("bad-arguments", `no cache type is "${value}"`);
      } else if (name !== "ADVANCED" && name !== "STRINGS") {
        fail("bad-arguments", `a cache entry has ADVANCED, HELPSTRING, STRINGS, TYPE and VALUE, but no ${name}`);
      } else if (given === undefined && how === "set") entry.properties.delete(name);
      else entry.properties.set(name, value);
    },
  };
}

/** Whether anything in the directory has named the source yet. */
export function isKnownSource(directory: Directory, file: Bytes): boolean {
  const path = absolute(directory.sourceFolder, file);
  // What target_sources adds is not looked at until generating.
  const lists = ({ properties, origin }: Target): boolean => {
    const [first] = properties.entries("SOURCES");
    return (
      first?.origin === origin && splitList(first.value).some((name) => absolute(directory.sourceFolder, name) === path)
    );
  };
  return findSourceProperties(directory, file) !== undefined || directory.targets.some(lists);
}
