import type { Bytes } from "../support/bytes.js";

/** Where a project believes CMake's own programs to be. The place is ours alone, so a call of one shows. */
export function programPath(scratch: Bytes, program: "cmake" | "ctest" | "cpack"): Bytes {
  return `${scratch}/cmake/bin/${program}`;
}
