// The variables that exist before the first line runs.
import { type as systemName } from "node:os";
import type { CacheType } from "../model/model.js";
import { OUTSIDE } from "../model/outside.js";
import { cmakeRoot, programPath } from "../model/programs.js";
import type { Bytes } from "../support/bytes.js";
import { findOnPath } from "../support/host.js";
import { toCMakePath } from "../support/paths.js";
import { splitList } from "../support/values.js";
import type { Interpreter } from "./core/interpreter.js";

export const CACHE_TYPES = ["BOOL", "PATH", "FILEPATH", "STRING", "INTERNAL", "STATIC", "UNINITIALIZED"] as const;

/** A -D argument. */
export interface Definition {
  readonly name: Bytes;
  readonly type?: CacheType;
  readonly value: Bytes;
}

/** Reads NAME=VALUE or NAME:TYPE=VALUE. As in CMake, blanks at the end go, and single quotes around a value protect them. */
export function parseDefinition(text: Bytes): Definition | undefined {
  const [, quotedName, name = quotedName, type, written] =
    /^(?:"([^"]*)"|([^=:]+))(?::([^=]*))?=(.*)$/s.exec(text) ?? [];
  if (name === undefined || written === undefined) return undefined;
  const value = written.replace(/(?<=[^\r\t ])[\r\t ]+$/, "").replace(/^'(.*)'$/s, "$1");
  return type === undefined
    ? { name, value }
    : { name, value, type: CACHE_TYPES.find((known) => known === type) ?? "STRING" };
}

/** The cache keeps paths with single forward slashes, and none at the end. */
export function asCached({ environment }: Interpreter, type: CacheType | undefined, value: Bytes): Bytes {
  if (type !== "PATH" && type !== "FILEPATH") return value;
  return splitList(value)
    .map((path) => toCMakePath(path, environment.get("HOME")))
    .join(";");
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
    CMAKE_FILES_DIRECTORY: "/CMakeFiles",
    CMAKE_SOURCE_DIR: model.root.sourceFolder,
    CMAKE_BINARY_DIR: model.root.binaryFolder,
    CMAKE_CURRENT_SOURCE_DIR: model.root.sourceFolder,
    CMAKE_CURRENT_BINARY_DIR: model.root.binaryFolder,
    ...hostVariables(cmake),
  };
  const internals = {
    CMAKE_COMMAND: programPath(scratch, "cmake"),
    CMAKE_CTEST_COMMAND: programPath(scratch, "ctest"),
    CMAKE_CPACK_COMMAND: programPath(scratch, "cpack"),
    CMAKE_ROOT: cmakeRoot(scratch),
  };
  for (const [name, value] of Object.entries(values)) variables.set(name, value);
  for (const [name, value] of Object.entries(internals)) variables.setCache(name, value);
  furnishCMakeFolder(cmake);
  if (cmake.mode === "project") defineGeneratorVariables(cmake);
  const floor = cmake.hasVersion("4.0") && cmake.environment.get("CMAKE_POLICY_VERSION_MINIMUM");
  if (floor) variables.setCache("CMAKE_POLICY_VERSION_MINIMUM", floor, "STRING");
  for (const { name, type, value } of definitions) {
    variables.setCache(name, asCached(cmake, type, value), type ?? "UNINITIALIZED");
    model.state(OUTSIDE).definitions.set(name, value);
  }
}

/** The files of an installed CMake that projects look for or read directly. */
function furnishCMakeFolder({ host, session }: Interpreter): void {
  const { scratch } = session.options;
  const template = `${cmakeRoot(scratch)}/Modules/CMakeConfigurableFile.in`;
  if (host.status(template)) return;
  host.writeFile(template, "@CMAKE_CONFIGURABLE_FILE_CONTENT@\n");
  for (const program of ["cmake", "ctest", "cpack"] as const) {
    host.writeFile(
      programPath(scratch, program),
      `#!/bin/sh\necho "there is no ${program} here" >&2\nexit 127\n`,
      0o755,
    );
  }
}

/** Until project() says otherwise, the target platform is the host's. */
function hostVariables(cmake: Interpreter): Record<Bytes, Bytes> {
  const system = systemName();
  const isBsd = /BSD$|^DragonFly$/.test(system);
  return {
    CMAKE_HOST_SYSTEM_NAME: system,
    CMAKE_HOST_UNIX: "1",
    UNIX: "1",
    ...(system === "Darwin" && { CMAKE_HOST_APPLE: "1", APPLE: "1" }),
    ...(system === "Linux" && cmake.hasVersion("3.25") && { CMAKE_HOST_LINUX: "1", LINUX: "1" }),
    ...(isBsd && cmake.hasVersion("3.25") && { CMAKE_HOST_BSD: system, BSD: system }),
    ...(cmake.hasVersion("3.31") && { CMAKE_HOST_EXECUTABLE_SUFFIX: "" }),
  };
}

function defineGeneratorVariables(cmake: Interpreter): void {
  const { variables, host, model } = cmake;
  variables.setCache("CMAKE_GENERATOR", "Unix Makefiles");
  variables.setCache("CMAKE_HOME_DIRECTORY", model.root.sourceFolder);
  for (const name of ["EXTRA_GENERATOR", "GENERATOR_INSTANCE", "GENERATOR_PLATFORM", "GENERATOR_TOOLSET"]) {
    variables.setCache(`CMAKE_${name}`, "");
  }
  variables.setCache("CMAKE_MAKE_PROGRAM", findOnPath(host, "gmake") ?? findOnPath(host, "make") ?? "make", "FILEPATH");
  if (cmake.hasVersion("4.0")) variables.set("CMAKE_LIST_FILE_NAME", "CMakeLists.txt");
  const state = `${model.root.binaryFolder}/CMakeFiles`;
  host.makeDirectory(`${state}/pkgRedirects`, { lazily: true });
  if (cmake.hasVersion("3.24"))
    variables.setCache("CMAKE_FIND_PACKAGE_REDIRECTS_DIR", `${state}/pkgRedirects`, "STATIC");
}
