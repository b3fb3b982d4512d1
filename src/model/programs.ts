import type { Bytes } from "../support/bytes.js";

/** Where a project believes CMake's own programs to be. The place is ours alone, so a call of one shows. */
export function programPath(scratch: Bytes, program: "cmake" | "ctest" | "cpack"): Bytes {
  return `${scratch}/cmake/bin/${program}`;
}

/** CMAKE_ROOT. Nothing is there; include() takes a file in its Modules folder to mean the module of that name. */
export function cmakeRoot(scratch: Bytes): Bytes {
  return `${scratch}/cmake/share/cmake`;
}
