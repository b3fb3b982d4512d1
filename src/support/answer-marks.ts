// A flag that counts only if a check answers yes carries the check's name behind it, between code points that no
// byte has. The evaluator puts the mark there, and the make back end turns it into a condition.
import type { Bytes } from "./bytes.js";

const START = "\uE013";
const END = "\uE014";
const MARKED_WORD = /([ ;]?)([^ ;\uE013]+)\uE013([^\uE014]+)\uE014/g;

export function markFlag(flag: Bytes, check: Bytes): string {
  return flag + START + check + END;
}

export function hasMarks(text: string): boolean {
  return text.includes(START);
}

/** Undefined for a flag without a mark. */
export function readMarkedFlag(text: string): { flag: Bytes; check: Bytes } | undefined {
  const start = text.endsWith(END) ? text.indexOf(START) : -1;
  return start < 0 ? undefined : { flag: text.slice(0, start), check: text.slice(start + 1, -1) };
}

/** A list or string of flags as it is under the given answers. */
export function settleMarks(text: string, isYes: (check: Bytes) => boolean): Bytes {
  const settled = text.replace(MARKED_WORD, (_, separator: string, flag: Bytes, check: Bytes) =>
    isYes(check) ? separator + flag : "",
  );
  return text.startsWith(";") ? settled : settled.replace(/^;/, "");
}
