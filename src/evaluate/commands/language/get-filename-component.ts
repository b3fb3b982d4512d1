import type { Bytes } from "../../../support/bytes.js";
import { absolute, basename, extension, toCMakePath } from "../../../support/paths.js";
import { isNotFound } from "../../../support/values.js";
import { type Command, expectArguments, expectOneOf } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { declareCacheEntry } from "./set.js";
import { splitProgram } from "./process/find-program.js";

function directoryOf(path: Bytes): Bytes {
  const tidy = toCMakePath(path);
  const slash = tidy.lastIndexOf("/");
  if (slash === 2 && tidy[1] === ":") return tidy.slice(0, 3);
  return tidy.slice(0, slash === 0 ? 1 : Math.max(slash, 0));
}

function longestExtension(path: Bytes): Bytes {
  return /\..*/s.exec(basename(path))?.[0] ?? "";
}

function nameWithout(path: Bytes, suffix: Bytes): Bytes {
  const name = basename(path);
  return name.slice(0, name.length - suffix.length);
}

type Component = (path: Bytes, cmake: Interpreter, base: Bytes) => Bytes;

const COMPONENTS: Readonly<Record<string, Component>> = {
  DIRECTORY: directoryOf,
  PATH: directoryOf,
  NAME: basename,
  EXT: longestExtension,
  LAST_EXT: extension,
  NAME_WE: (path) => nameWithout(path, longestExtension(path)),
  NAME_WLE: (path) => nameWithout(path, extension(path)),
  ABSOLUTE: (path, cmake, base) => fullPath(cmake, base, path),
  REALPATH: (path, cmake, base) => cmake.host.realPath(fullPath(cmake, base, path)) ?? fullPath(cmake, base, path),
  PROGRAM: (line, cmake) => splitProgram(cmake, line)[0],
};

function fullPath(cmake: Interpreter, base: Bytes, path: Bytes): Bytes {
  const tidy = toCMakePath(path, cmake.environment.get("HOME"));
  // CMake takes a drive letter for a root on every platform.
  return /^.:\//.test(tidy) ? tidy.slice(0, 2) + absolute("/", tidy.slice(2)) : absolute(cmake.sourcePath(base), tidy);
}

export const getFilenameComponent: Command = {
  name: "get_filename_component",
  keywords: {
    ...Object.fromEntries(Object.keys(COMPONENTS).map((name) => [name, "flag"])),
    BASE_DIR: "value",
    PROGRAM_ARGS: "value",
    CACHE: "flag",
  },
  run(call, cmake) {
    const [output, path, name, ...options] = expectArguments(call, 3);
    const cached = options.at(-1) === "CACHE";
    if (cached && !isNotFound(cmake.variables.get(output) ?? "NOTFOUND")) return;
    const store = (variable: Bytes, value: Bytes): void => {
      const type = name === "PATH" ? "FILEPATH" : "STRING";
      if (cached) declareCacheEntry(cmake, variable, { value, type, help: "", force: true });
      else cmake.variables.set(variable, value);
    };
    const [keyword, operand = ""] = options;
    const component = COMPONENTS[expectOneOf(call, name, Object.keys(COMPONENTS))];
    const args = name === "PROGRAM" && keyword === "PROGRAM_ARGS" ? splitProgram(cmake, path)[1] : "";
    if (args) store(operand, args);
    store(output, component?.(path, cmake, keyword === "BASE_DIR" ? operand : "") ?? "");
  },
};
