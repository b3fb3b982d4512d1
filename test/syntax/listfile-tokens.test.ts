import fc from "fast-check";
import { expect, test } from "vitest";
import { ByteStream } from "../../src/syntax/byte-stream.js";
import { ListfileLexer } from "../../src/syntax/generated/ListfileLexer.js";
import { tokensOf } from "../../src/syntax/listfile-tokens.js";
import { REPRESENTATIVES } from "../../src/syntax/representatives.js";

test("no transition of the lexer tells a byte from its representative", () => {
  const transitions = ListfileLexer._ATN.states.flatMap((state) => state?.transitions ?? []);
  const matching = (code: number): boolean[] => transitions.map((transition) => transition.matches(code, 0, 255));
  REPRESENTATIVES.forEach((representative, code) => expect(matching(code)).toEqual(matching(representative)));
});

test("the shortcuts give the tokens that the generated lexer gives", () => {
  const described = (tokens) => tokens.map(({ type, start, stop }) => [type, start, stop]);
  const piece = fc.constantFrom(
    ...'\0\t\r\n "#$()=[\\]-\xe9',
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
    "[=====[",
    "]=====]",
    "#[",
  );
  const property = fc.property(fc.array(piece, { maxLength: 16, size: "max" }), (pieces) => {
    const text = pieces.join("");
    const plain = new ListfileLexer(new ByteStream(text)).getAllTokens();
    expect(described(tokensOf(text).slice(0, -1))).toEqual(described(plain));
  });
  fc.assert(property, { numRuns: 2000 });
});
