import { chmodSync } from "node:fs";
import { createRequire } from "node:module";

const locate = createRequire(import.meta.url)("cmake-runtime");

function program(name: string): string {
  const path = locate(name);
  // The package ships its programs without the executable bit.
  chmodSync(path, 0o755);
  return path;
}

/** The real CMake that tests compare against. */
export const REFERENCE_CMAKE = program("cmake");
export const REFERENCE_CTEST = program("ctest");
