// The orders of list(SORT) and $<LIST:SORT>.
import { type Bytes, compareBytes, lowerCase } from "../bytes.js";
import { basename } from "../paths.js";
import { compareNaturally } from "./natural-order.js";

/** `oneOf` refuses, in the caller's own way, a value that is none of the choices. */
export function listOrder(
  options: { readonly COMPARE?: Bytes; readonly CASE?: Bytes; readonly ORDER?: Bytes },
  oneOf: (value: Bytes, choices: readonly string[]) => string,
): (a: Bytes, b: Bytes) => number {
  const method = oneOf(options.COMPARE ?? "STRING", ["STRING", "FILE_BASENAME", "NATURAL"]);
  const foldsCase = oneOf(options.CASE ?? "SENSITIVE", ["SENSITIVE", "INSENSITIVE"]) === "INSENSITIVE";
  const sign = oneOf(options.ORDER ?? "ASCENDING", ["ASCENDING", "DESCENDING"]) === "ASCENDING" ? 1 : -1;
  const compare = method === "NATURAL" ? compareNaturally : compareBytes;
  const keyOf = (item: Bytes): Bytes => {
    const key = method === "FILE_BASENAME" ? basename(item) : item;
    return foldsCase ? lowerCase(key) : key;
  };
  return (a, b) => sign * compare(keyOf(a), keyOf(b));
}
