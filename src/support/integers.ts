// CMake reads numbers with several C functions, each lenient in its own way.
import type { Bytes } from "./bytes.js";

/** As C's atoi: the number that the text starts with, or 0. */
export function leadingInteger(text: Bytes): number {
  return Number(/^[ \t-\r]*[+-]?\d+/.exec(text)?.[0] ?? 0) | 0;
}

/** Undefined unless the whole text is a decimal integer. */
export function parseInteger(text: Bytes): number | undefined {
  return /^[ \t-\r]*[+-]?\d+$/.test(text) && Math.abs(Number(text)) <= 2 ** 63 ? Number(text) : undefined;
}
