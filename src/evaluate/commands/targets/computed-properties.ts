// The global and directory properties that describe the state of the evaluation.
import type { Directory } from "../../../model/directory.js";
import { type Bytes, compareBytes } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";
import { callStack } from "../../../support/source.js";
import { knownFeatures } from "../../../toolchain/standards.js";
import type { Interpreter } from "../../core/interpreter.js";

const namesOf = (items: readonly { name: Bytes }[]): Bytes[] => items.map(({ name }) => name);
const sorted = (names: Iterable<Bytes>): Bytes[] => unique(names).sort(compareBytes);

const OF_PROJECT = new Map<Bytes, (cmake: Interpreter) => Bytes[]>([
  ["CACHE_VARIABLES", ({ model }) => sorted(model.cache.keys())],
  ["COMMANDS", ({ commands }) => sorted(commands.keys())],
  ["ENABLED_LANGUAGES", ({ model }) => (model.languages.size > 0 ? sorted(model.languages) : ["NONE"])],
  ["CMAKE_ROLE", ({ mode }) => [mode === "script" ? "SCRIPT" : "PROJECT"]],
  ["CMAKE_C_KNOWN_FEATURES", ({ model }) => knownFeatures("C", model.cmakeVersion)],
  ["CMAKE_CXX_KNOWN_FEATURES", ({ model }) => knownFeatures("CXX", model.cmakeVersion)],
  ["GENERATOR_IS_MULTI_CONFIG", () => ["0"]],
  ["IN_TRY_COMPILE", ({ model }) => [model.properties.get("IN_TRY_COMPILE") ?? "0"]],
]);

const OF_DIRECTORY = new Map<Bytes, (directory: Directory, cmake: Interpreter) => Bytes[]>([
  ["SOURCE_DIR", (directory) => [directory.sourceFolder]],
  ["BINARY_DIR", (directory) => [directory.binaryFolder]],
  ["PARENT_DIRECTORY", (directory) => [directory.parent?.sourceFolder ?? ""]],
  ["SUBDIRECTORIES", (directory) => directory.children.map((child) => child.sourceFolder)],
  ["BUILDSYSTEM_TARGETS", (directory) => namesOf(directory.targets)],
  ["IMPORTED_TARGETS", (directory) => namesOf(directory.importedTargets)],
  ["TESTS", (directory) => sorted(namesOf(directory.tests))],
  ["CACHE_VARIABLES", (_, { model }) => sorted(model.cache.keys())],
  ["VARIABLES", variableNames],
  ["LISTFILE_STACK", listfileStack],
  ["INCLUDE_REGULAR_EXPRESSION", ({ properties }) => [properties.get("INCLUDE_REGULAR_EXPRESSION") ?? "^.*$"]],
]);

/** From the directory's own listfile inwards. */
function listfileStack(directory: Directory, { origin }: Interpreter): Bytes[] {
  const stack = callStack(origin);
  const own = stack.slice(0, stack.length - callStack(directory.origin).length);
  return unique(own.map(({ range }) => range.file.path)).reverse();
}

function variableNames(directory: Directory, cmake: Interpreter): Bytes[] {
  const normal =
    directory === cmake.directory
      ? cmake.variables.names()
      : [...directory.variables].filter(([, value]) => value !== undefined).map(([name]) => name);
  return [...normal, ...cmake.model.cache.keys()].sort(compareBytes);
}

export function computedGlobalProperty(cmake: Interpreter, name: Bytes): Bytes | undefined {
  return OF_PROJECT.get(name)?.(cmake).join(";");
}

export function computedDirectoryProperty(cmake: Interpreter, directory: Directory, name: Bytes): Bytes | undefined {
  if (name === "DEFINITIONS" && !cmake.isNew(59)) return directory.definitions.map(({ value }) => ` ${value}`).join("");
  return OF_DIRECTORY.get(name)?.(directory, cmake).join(";");
}
