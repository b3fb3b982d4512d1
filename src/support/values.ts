// How CMake reads a string as a list, a truth value or a version.
import { type Bytes, upperCase } from "./bytes.js";
import { checkListSize, LIMITS } from "./limits.js";

/** Splits at semicolons, except escaped ones and those inside square brackets. */
export function splitList(value: Bytes | undefined, keepEmpty = false): Bytes[] {
  if (value === undefined || value === "") return [];
  if (!value.includes(";")) return [value];
  const items = /[[\]\\]/.test(value) ? splitGuarded(value) : value.split(";", LIMITS.listItems + 1);
  checkListSize(items.length);
  return keepEmpty ? items : items.filter((item) => item !== "");
}

function splitGuarded(value: Bytes): Bytes[] {
  const items: Bytes[] = [];
  let item = "";
  let start = 0;
  let depth = 0;
  for (let at = 0; at < value.length && items.length <= LIMITS.listItems; at++) {
    const char = value[at];
    if (char === "\\" && value[at + 1] === ";") {
      item += value.slice(start, at);
      start = ++at;
    } else if (char === "[") depth++;
    else if (char === "]") depth--;
    else if (char === ";" && depth === 0) {
      items.push(item + value.slice(start, at));
      item = "";
      start = at + 1;
    }
  }
  items.push(item + value.slice(start));
  return items;
}

const TRUE_WORDS = new Set(["1", "ON", "YES", "TRUE", "Y"]);
const FALSE_WORDS = new Set(["", "0", "OFF", "NO", "FALSE", "N", "IGNORE"]);

/** A value can be neither on nor off: "banana" is not on, and not off. */
export function isOn(value: Bytes | undefined): boolean {
  return value !== undefined && value.length <= 4 && TRUE_WORDS.has(upperCase(value));
}

export function isOff(value: Bytes | undefined): boolean {
  return value === undefined || (value.length <= 6 && FALSE_WORDS.has(upperCase(value))) || isNotFound(value);
}

export function isNotFound(value: Bytes): boolean {
  return value === "NOTFOUND" || value.endsWith("-NOTFOUND");
}

/** Negative, zero or positive. Missing components count as zero, and text after the numbers is ignored. */
export function compareVersions(a: Bytes, b: Bytes): number {
  while (/^\d/.test(a) || /^\d/.test(b)) {
    const [left, right] = [firstComponent(a), firstComponent(b)];
    if (left.value !== right.value) return left.value < right.value ? -1 : 1;
    [a, b] = [left.rest, right.rest];
  }
  return 0;
}

/** Read as C's strtoul reads it, for which the -3 of 1.2-3 is a very large number. */
function firstComponent(version: Bytes): { value: bigint; rest: Bytes } {
  const [read = "", digits = "0"] = /^([ \t-\r]*[+-]?\d+)?\.?/.exec(version) ?? [];
  return { value: BigInt.asUintN(64, BigInt(digits)), rest: version.slice(read.length) };
}

export function makeCIdentifier(text: Bytes): Bytes {
  return text.replace(/[^A-Za-z0-9_]/g, "_").replace(/^\d/, "_$&");
}
