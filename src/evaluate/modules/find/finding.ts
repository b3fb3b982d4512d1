// What our find modules are built from.
import type { Slot } from "../../../model/model.js";
import { type Bytes, trim } from "../../../support/bytes.js";
import { getOrCreate } from "../../../support/collections.js";
import { type Environment, findOnPath } from "../../../support/host.js";
import { basename } from "../../../support/paths.js";
import { isOff } from "../../../support/values.js";
import type { Interpreter } from "../../core/interpreter.js";
import { includeOwnModule } from "../loader.js";

export interface Places {
  readonly hints?: readonly Bytes[];
  readonly suffixes?: readonly Bytes[];
}

/** Runs a find command into an advanced cache entry. A miss is for the module to judge, never an error. */
export function find(
  cmake: Interpreter,
  what: "library" | "path" | "file" | "program",
  variable: Bytes,
  names: readonly Bytes[],
  { hints = [], suffixes = [] }: Places = {},
): Bytes | undefined {
  const order = what === "library" ? ["NAMES_PER_DIR"] : [];
  cmake.call(
    `find_${what}`,
    variable,
    "NAMES",
    ...names,
    ...order,
    "HINTS",
    ...hints,
    "PATH_SUFFIXES",
    ...suffixes,
    "OPTIONAL",
  );
  cmake.variables.cache.get(variable)?.properties.set("ADVANCED", "1");
  return resultOf(cmake, variable);
}

/** A variable's value, unless that says that nothing was found. */
export function resultOf(cmake: Interpreter, variable: Bytes): Bytes | undefined {
  const value = cmake.variables.get(variable);
  return isOff(value) ? undefined : value;
}

export function preferringStatic<T>(cmake: Interpreter, isStatic: boolean, work: () => T): T {
  return isStatic ? cmake.variables.withValues({ CMAKE_FIND_LIBRARY_SUFFIXES: ".a" }, work) : work();
}

/** Declares an imported target, unless it exists. Empty properties are left unset. */
export function importTarget(
  cmake: Interpreter,
  name: Bytes,
  type: "UNKNOWN" | "SHARED" | "STATIC" | "INTERFACE" | "EXECUTABLE",
  properties: Readonly<Record<Bytes, Bytes | readonly Bytes[] | undefined>>,
): void {
  if (cmake.mode === "script" || cmake.model.findTarget(name, cmake.directory)) return;
  if (type === "EXECUTABLE") cmake.call("add_executable", name, "IMPORTED");
  else cmake.call("add_library", name, type, "IMPORTED");
  for (const [property, value] of Object.entries(properties)) {
    const text = typeof value === "string" ? value : value?.join(";");
    if (text) cmake.call("set_property", "TARGET", name, "PROPERTY", property, text);
  }
}

/** The values of some macros of a header, without quotes and joined by dots. */
export function definedVersion(header: Bytes, ...macros: string[]): Bytes | undefined {
  const parts = macros.map(
    (macro) => new RegExp(`^[ \\t]*#[ \\t]*define[ \\t]+${macro}[ \\t]+"?([^"\\s]+)`, "m").exec(header)?.[1],
  );
  return parts.includes(undefined) ? undefined : parts.join(".");
}

/** <stem>_MAJOR, <stem>_MINOR and <stem>_PATCH. */
export function versionParts(stem: Bytes, version: Bytes): Record<Bytes, Bytes> {
  const [major = "", minor = "", patch = ""] = /^[\d.]*/.exec(version)?.[0].split(".") ?? [];
  return { [`${stem}_MAJOR`]: major, [`${stem}_MINOR`]: minor, [`${stem}_PATCH`]: patch };
}

/** Whether a C program builds with the project's C or C++ compiler. The answer is kept in `variable`. */
export function compiles(
  cmake: Interpreter,
  variable: Bytes,
  source: Bytes,
  libraries: readonly Bytes[] = [],
): boolean {
  const language = ["C", "CXX"].find((name) => cmake.model.languages.has(name));
  if (language === undefined) return false;
  includeOwnModule(cmake, `Check${language}SourceCompiles`);
  const values = {
    CMAKE_REQUIRED_QUIET: "ON",
    CMAKE_REQUIRED_LIBRARIES: libraries.join(";"),
    CMAKE_REQUIRED_FLAGS: undefined,
    CMAKE_REQUIRED_DEFINITIONS: undefined,
    CMAKE_REQUIRED_INCLUDES: undefined,
  };
  cmake.variables.withValues(values, () => cmake.call(`check_${language}_source_compiles`, source, variable));
  return resultOf(cmake, variable) !== undefined;
}

interface AskOptions {
  readonly environment?: Environment;
  readonly stream?: "stdout" | "stderr";
}

const ANSWERS: Slot<Map<Bytes, { output: Bytes | undefined }>> = { create: () => new Map() };

/**
 * What a program prints about itself, or undefined when it fails. `tool` is how its name starts: under
 * --no-exec only that tool from the user's PATH is asked, never a program that the project chose.
 */
export function ask(
  cmake: Interpreter,
  tool: Bytes,
  [program = "", ...args]: readonly Bytes[],
  { environment: wanted = cmake.environment, stream = "stdout" }: AskOptions = {},
): Bytes | undefined {
  const { host, session } = cmake;
  const { mayExecute, scratch } = session.options;
  if (!mayExecute && !(basename(program).startsWith(tool) && findOnPath(host, basename(program)) === program)) {
    cmake.warn("not-executed", `${program} was not run, so what it would have said is unknown`, {
      help: "convert without --no-exec",
    });
    return undefined;
  }
  // The project could make a harmless program run its code through a variable such as LD_PRELOAD.
  const searchPaths = [...wanted].filter(([name]) => name.startsWith("PKG_CONFIG_") && name !== "PKG_CONFIG_LOG");
  const environment = mayExecute ? wanted : new Map([...host.environment, ...searchPaths]);
  const argv = [program, ...args];
  return getOrCreate(session.state(ANSWERS), JSON.stringify([argv, stream, ...environment]), () => {
    const result = host.run({ argv, cwd: scratch, environment, timeoutSeconds: 60, kind: "query" });
    return { output: result.status === 0 ? trim(result[stream]) : undefined };
  }).output;
}
