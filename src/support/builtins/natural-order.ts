import { type Bytes, compareBytes } from "../bytes.js";

/** As C's strverscmp: runs of digits compare as numbers, and those with leading zeros as fractions. */
export function compareNaturally(a: Bytes, b: Bytes): number {
  let differ = 0;
  while (differ < a.length && a[differ] === b[differ]) differ++;
  let start = differ;
  while (start > 0 && /\d/.test(a.charAt(start - 1))) start--;
  const [left = "", right = ""] = [a, b].map((text) => /^\d*/.exec(text.slice(start))?.[0]);
  if (left === "" || right === "") return compareBytes(a, b);
  if (left[0] !== "0" && right[0] !== "0") return left.length - right.length || compareBytes(a, b);
  // More leading zeros make a smaller fraction: 000, 00, 01, 010, 09, 0, 1.
  const sharesOnlyZeros = /^0+$/.test(a.slice(start, differ));
  const [leftEnds, rightEnds] = [left, right].map((digits) => start + digits.length === differ);
  return sharesOnlyZeros && leftEnds !== rightEnds ? (leftEnds ? 1 : -1) : compareBytes(a, b);
}
