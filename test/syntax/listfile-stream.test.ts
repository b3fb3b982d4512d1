import type { CharStream } from "antlr4ng";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ByteStream } from "../../src/syntax/byte-stream.js";
import { ListfileLexer } from "../../src/syntax/generated/ListfileLexer.js";
import { ListfileStream, REPRESENTATIVES } from "../../src/syntax/listfile-stream.js";

test("no transition of the lexer tells a byte from its representative", () => {
  const transitions = ListfileLexer._ATN.states.flatMap((state) => state?.transitions ?? []);
  const matching = (code: number): boolean[] => transitions.map((transition) => transition.matches(code, 0, 255));
  REPRESENTATIVES.forEach((representative, code) => expect(matching(code)).toEqual(matching(representative)));
});

test("reading whole words gives the same tokens as reading bytes", () => {
  const tokens = (input: CharStream): number[][] =>
    new ListfileLexer(input).getAllTokens().map(({ type, start, stop }) => [type, start, stop]);
  const piece = fc.constantFrom(
    ...'\0\t\n "#$()=[\\]-\xe9',
    "  ",
    "\\ ",
    "/a.",
    "a",
    "B_2",
    "7",
    "9z",
    "$(",
    "[[",
    "]]",
    "#[",
  );
  const property = fc.property(fc.array(piece, { maxLength: 16, size: "max" }), (pieces) => {
    const text = pieces.join("");
    expect(tokens(new ListfileStream(text))).toEqual(tokens(new ByteStream(text)));
  });
  fc.assert(property, { numRuns: 2000 });
});
