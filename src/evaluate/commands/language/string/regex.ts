// string(REGEX ...).
import type { Bytes } from "../../../../support/bytes.js";
import { fail } from "../../../../support/diagnostics.js";
import { checkValueSize } from "../../../../support/limits.js";
import { compileRegex, quoteRegex } from "../../../../support/regex.js";
import { expectArguments } from "../../../core/command.js";
import type { Interpreter } from "../../../core/interpreter.js";
import { storeMatches } from "../../../core/matches.js";
import type { Subcommands } from "../../../core/subcommands.js";

/** Calls `visit` for each match in turn, and leaves the last one in CMAKE_MATCH_<n>. */
function forEachMatch(
  cmake: Interpreter,
  pattern: Bytes,
  input: Bytes,
  visit: (match: RegExpExecArray, start: number) => void,
): void {
  // Before CMP0186 each search saw only the rest of the input, so that ^ matched again.
  const searchesRest = pattern.includes("^") && !cmake.isNew(186);
  const regex = compileRegex(pattern, "g");
  let last: RegExpExecArray | null = null;
  for (let from = 0; from <= input.length;) {
    regex.lastIndex = searchesRest ? 0 : from;
    const match = regex.exec(searchesRest ? input.slice(from) : input);
    if (!match) break;
    const start = match.index + (searchesRest ? from : 0);
    if (match[0] === "" && !cmake.hasVersion("4.1")) fail("bad-regex", `"${pattern}" matched an empty string`);
    visit((last = match), start);
    from = start + Math.max(1, match[0].length);
  }
  storeMatches(cmake, last);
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

export function regexReplacer(cmake: Interpreter, pattern: Bytes, replacement: Bytes): (input: Bytes) => Bytes {
  const pieces = parseReplacement(replacement);
  const textOf = (match: RegExpExecArray, group: number): Bytes =>
    match[group] ??
    (group < match.length && cmake.hasVersion("4.1")
      ? ""
      : fail("bad-regex", `the replacement uses \\${group}, but that group of "${pattern}" matched nothing`));
  return (input) => {
    let output = "";
    let copied = 0;
    forEachMatch(cmake, pattern, input, (match, start) => {
      output += input.slice(copied, start);
      for (const piece of pieces) output += typeof piece === "string" ? piece : textOf(match, piece);
      checkValueSize(output.length);
      copied = start + match[0].length;
    });
    return output + input.slice(copied);
  };
}

export const REGEX_FORMS: Subcommands = {
  MATCH(call, cmake) {
    const [pattern, output, ...inputs] = expectArguments(call, 3);
    const match = compileRegex(pattern).exec(inputs.join(""));
    if (match?.[0] === "" && !cmake.hasVersion("4.1")) fail("bad-regex", `"${pattern}" matched an empty string`);
    storeMatches(cmake, match);
    cmake.variables.set(output, match?.[0] ?? "");
  },
  MATCHALL(call, cmake) {
    const [pattern, output, ...inputs] = expectArguments(call, 3);
    const found: Bytes[] = [];
    forEachMatch(cmake, pattern, inputs.join(""), (match) => found.push(match[0]));
    cmake.variables.set(output, found.join(";"));
  },
  REPLACE(call, cmake) {
    const [pattern, replacement, output, ...inputs] = expectArguments(call, 4);
    cmake.variables.set(output, regexReplacer(cmake, pattern, replacement)(inputs.join("")));
  },
  QUOTE: {
    since: "4.2",
    run(call, cmake) {
      const [output, ...inputs] = expectArguments(call, 2);
      cmake.variables.set(output, quoteRegex(inputs.join("")));
    },
  },
};
