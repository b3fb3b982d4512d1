// Characters that editors and web pages put in place of CMake's own, and that then cause a baffling error.
import type { Bytes } from "../support/bytes.js";
import type { Problem } from "../support/diagnostics.js";

/** As UTF-8, and as a Windows-1252 byte that is no part of a UTF-8 sequence. */
const LOOK_ALIKES: readonly (readonly [pattern: RegExp, note: string, help: string])[] = [
  [
    /\xe2\x80[\x98\x99\x9c\x9d\x9e]|(?<![\x80-\xff])[\x84\x91-\x94]/,
    "there are typographic quotes here, which CMake takes for ordinary text",
    'write straight quotes: "',
  ],
  [
    /\xc2\xa0|\xe2\x80[\x80-\x8b\xaf]|\xe3\x80\x80|\xef\xbb\xbf|(?<![\x80-\xff])\xa0/,
    "there is a no-break or invisible space here, which CMake takes for ordinary text",
    "write a plain space",
  ],
  [
    /\r[^\r\n]/,
    "a line here ends in a bare carriage return, which CMake takes for a space",
    "save the file with LF or CRLF",
  ],
];

/** Names the cause, if `code`, the text at fault, holds such a character outside its quoted arguments. */
export function blameLookAlike(problem: Problem, code: Bytes): Problem {
  const bare = code.replace(/^\xef\xbb\xbf|"[^"]*"|#.*/g, "");
  const [, note, help] = LOOK_ALIKES.find(([pattern]) => pattern.test(bare)) ?? [];
  return note ? { ...problem, notes: [...(problem.notes ?? []), note], help } : problem;
}
