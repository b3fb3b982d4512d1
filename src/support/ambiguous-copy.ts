import type { Bytes } from "./bytes.js";
import type { Problem } from "./diagnostics.js";

/** CMake skips a copy when the file that is there has the same time to a second, as files of one checkout often have. */
export function ambiguousCopy(name: Bytes): Problem {
  return {
    id: "ambiguous-copy",
    message: `two different files are copied to ${name}; the Makefile keeps the later one`,
    notes: ["CMake keeps the earlier one if their times are less than a second apart."],
    help: "leave one of them out",
  };
}
