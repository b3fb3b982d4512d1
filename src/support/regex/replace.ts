// Repeated searches, as string(REGEX MATCHALL) and string(REGEX REPLACE) make them.
import type { Bytes } from "../bytes.js";
import { fail } from "../diagnostics.js";
import { checkValueSize } from "../limits.js";
import { compileRegex } from "./compile.js";

export interface SearchRules {
  /** Before CMP0186 each search saw only the rest of the input, so that ^ matched again. */
  readonly anchorsAgain?: boolean;
  /** Before CMake 4.1 it was an error to match nothing, or to refer to a group that took no part. */
  readonly refusesEmpty?: boolean;
}

export interface Match {
  readonly groups: RegExpExecArray;
  readonly start: number;
}

export function* matchAll(pattern: Bytes, input: Bytes, rules: SearchRules = {}): Generator<Match> {
  const searchesRest = rules.anchorsAgain && pattern.includes("^");
  const regex = compileRegex(pattern, "g");
  let skipped = 0;
  for (let from = 0; from <= input.length;) {
    regex.lastIndex = from - skipped;
    const groups = regex.exec(input.slice(skipped));
    if (!groups) return;
    if (groups[0] === "" && rules.refusesEmpty) fail("bad-regex", `"${pattern}" matched an empty string`);
    const start = groups.index + skipped;
    yield { groups, start };
    if (searchesRest) skipped = start;
    const mayGoOn = groups[0] === "" && /[|^]/.test(pattern);
    const longer = mayGoOn ? matchNonEmpty(regex, input.slice(skipped), start - skipped) : null;
    if (longer) yield { groups: longer, start };
    const { length } = (longer ?? groups)[0];
    from = start + Math.max(1, length);
    if (searchesRest) skipped = start + length;
  }
}

/** After an empty match, one that is not empty may start at the same place. */
function matchNonEmpty(regex: RegExp, input: Bytes, start: number): RegExpExecArray | null {
  const context = Math.min(start, 1);
  const nonEmpty = new RegExp(`(?:${regex.source})(?<!^[^]{${context}})`, "y");
  nonEmpty.lastIndex = context;
  return nonEmpty.exec(input.slice(start - context));
}

/** Literal text, and the numbers of groups. */
function parseReplacement(replacement: Bytes): (Bytes | number)[] {
  return replacement.split(/(\\[^]?)/).map((piece, index) => {
    if (index % 2 === 0) return piece;
    if (/\d/.test(piece)) return Number(piece[1]);
    if (piece === "\\n" || piece === "\\\\") return piece === "\\n" ? "\n" : "\\";
    return fail("bad-regex", `${piece} means nothing in the replacement "${replacement}"`);
  });
}

export function replaceAll(
  pattern: Bytes,
  replacement: Bytes,
  input: Bytes,
  rules: SearchRules = {},
): { output: Bytes; lastMatch: RegExpExecArray | null } {
  const pieces = parseReplacement(replacement);
  const textOf = (groups: RegExpExecArray, group: number): Bytes =>
    groups[group] ??
    (group < groups.length && !rules.refusesEmpty
      ? ""
      : fail("bad-regex", `the replacement uses \\${group}, but that group of "${pattern}" matched nothing`));
  let output = "";
  let copied = 0;
  let lastMatch = null;
  for (const { groups, start } of matchAll(pattern, input, rules)) {
    output += input.slice(copied, start);
    for (const piece of pieces) output += typeof piece === "string" ? piece : textOf(groups, piece);
    checkValueSize(output.length);
    copied = start + groups[0].length;
    lastMatch = groups;
  }
  return { output: output + input.slice(copied), lastMatch };
}
