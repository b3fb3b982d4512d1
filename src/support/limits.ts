// Bounds that no real project comes near. docs/limits.md lists them.
import { fail } from "./diagnostics.js";

const MEBIBYTE = 1024 * 1024;

export const LIMITS = {
  listfileBytes: 8 * MEBIBYTE,
  /** A variable, an argument, a file that is read, or the output of a process. */
  valueBytes: 64 * MEBIBYTE,
  listItems: 4_000_000,
  /** Blocks, parentheses, references and JSON values inside one another. */
  nesting: 200,
  /** CMake's own default for CMAKE_MAXIMUM_RECURSION_DEPTH. */
  callDepth: 1000,
  /** Of one while() or foreach(RANGE). */
  iterations: 2_000_000,
  /** The interpreter's own time in one evaluation, without the programs it waits for. */
  evaluationSeconds: 30,
} as const;

export function describeSize(bytes: number): string {
  return `${bytes / MEBIBYTE} MiB`;
}

export function checkValueSize(bytes: number): void {
  if (bytes <= LIMITS.valueBytes) return;
  fail("limit", `a value here is larger than ${describeSize(LIMITS.valueBytes)}`, {
    help: "look for a loop that keeps adding to it",
  });
}

export function checkListSize(items: number): void {
  if (items > LIMITS.listItems) fail("limit", `a list here has more than ${LIMITS.listItems} items`);
}
