// Real CMake: finding it, and configuring with it.
import type { Bytes } from "../support/bytes.js";
import { fail } from "../support/diagnostics.js";
import { findOnPath, type Host, type ProcessResult } from "../support/host.js";
import { basename, dirname } from "../support/paths.js";
import type { Side } from "./side.js";

const GENERATOR = "Unix Makefiles";

/** CMake 4 refuses an older project, unless it is told to take it for this version. */
export const OLDEST_POLICIES = "3.5";

export interface CMakeProgram {
  readonly path: Bytes;
  readonly ctest: Bytes;
  readonly version: Bytes;
}

export function findCMake(host: Host, name: Bytes): CMakeProgram {
  const path = findOnPath(host, name);
  const printed = path === undefined ? "" : host.run({ argv: [path, "--version"], cwd: "/" }).stdout;
  const version = /^cmake\S* version (\d+\.\d+\.\d+)/.exec(printed)?.[1];
  if (path === undefined || version === undefined) {
    fail("no-cmake", `verify compares with real CMake, but ${name} ${path ? "is not CMake" : "was not found"}`, {
      help: "install it (apt install cmake, brew install cmake or pip install cmake), or name one with --cmake PATH",
    });
  }
  return { path, version, ctest: `${dirname(path)}/${basename(path).replace("cmake", "ctest")}` };
}

/** What a folder that CMake has configured says of itself. */
export function readBuildFolder(host: Host, folder: Bytes): { source: Bytes; build: Bytes; cmake: CMakeProgram } {
  const cache = host.readFile(`${folder}/CMakeCache.txt`) ?? "";
  const entry = (name: string): Bytes => new RegExp(`^CMAKE_${name}:\\w+=(.*)`, "m").exec(cache)?.[1] ?? "";
  if (entry("GENERATOR") !== GENERATOR) {
    fail("bad-reference", `${folder} is not a build folder that holds CMake's Makefiles`, {
      help: `configure it with cmake -G "${GENERATOR}"`,
    });
  }
  const version = ["MAJOR", "MINOR", "PATCH"].map((part) => entry(`CACHE_${part}_VERSION`)).join(".");
  const cmake = { path: entry("COMMAND"), ctest: entry("CTEST_COMMAND"), version };
  return { source: entry("HOME_DIRECTORY"), build: entry("CACHEFILE_DIR"), cmake };
}

/** Configures from nothing, because a cache would carry answers over from other settings. */
export function configure(side: Side, cmake: CMakeProgram, args: readonly Bytes[]): ProcessResult {
  side.host.remove(side.build);
  const own = ["-G", GENERATOR, "-S", side.source, "-B", side.build];
  return side.run([cmake.path, ...args, ...own], side.source, { CMAKE_POLICY_VERSION_MINIMUM: OLDEST_POLICIES });
}
