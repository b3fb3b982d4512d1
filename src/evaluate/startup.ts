// The variables that exist before the first line runs.
import { type CacheType } from "../model/model.js";
import { programPath } from "../model/programs.js";
import type { Bytes } from "../support/bytes.js";
import type { Interpreter } from "./core/interpreter.js";

/** A -D argument. */
export interface Definition {
  readonly name: Bytes;
  readonly type?: CacheType;
  readonly value: Bytes;
}

export function defineStartupVariables(cmake: Interpreter, definitions: readonly Definition[]): void {
  const { variables, model } = cmake;
  const { scratch } = cmake.session.options;
  const [major = "0", minor = "0", patch = "0"] = model.cmakeVersion.split(".");
  const values = {
    CMAKE_VERSION: `${major}.${minor}.${patch}`,
    CMAKE_MAJOR_VERSION: major,
    CMAKE_MINOR_VERSION: minor,
    CMAKE_PATCH_VERSION: patch,
    CMAKE_TWEAK_VERSION: "0",
    CMAKE_COMMAND: programPath(scratch, "cmake"),
    CMAKE_CTEST_COMMAND: programPath(scratch, "ctest"),
    CMAKE_CPACK_COMMAND: programPath(scratch, "cpack"),
    CMAKE_FILES_DIRECTORY: "/CMakeFiles",
    CMAKE_SOURCE_DIR: model.root.sourceFolder,
    CMAKE_BINARY_DIR: model.root.binaryFolder,
    CMAKE_CURRENT_SOURCE_DIR: model.root.sourceFolder,
    CMAKE_CURRENT_BINARY_DIR: model.root.binaryFolder,
  };
  for (const [name, value] of Object.entries(values)) variables.set(name, value);
  for (const { name, type, value } of definitions) variables.setCache(name, value, type ?? "UNINITIALIZED");
}
