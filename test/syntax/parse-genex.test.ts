import fc from "fast-check";
import { expect, test } from "vitest";
import { type GenexText, parseGenex } from "../../src/syntax/parse-genex.js";

function print(text: GenexText): string {
  return text
    .map((part) => {
      if (typeof part === "string") return part;
      return `$<${print(part.name)}${part.args.length > 0 ? ":" : ""}${part.args.map(print).join(",")}>`;
    })
    .join("");
}

test("splits an expression at its own colon and commas only", () => {
  expect(parseGenex("a,$<IF:$<1:x,y>,b:c,>>")).toMatchObject([
    "a,",
    { name: ["IF"], args: [[{ name: ["1"], args: [["x"], ["y"]] }], ["b:c"], []], source: "$<IF:$<1:x,y>,b:c,>" },
    ">",
  ]);
});

test("an opener that nothing closes is text, and the expressions inside it still count", () => {
  expect(parseGenex("$<1:a$<COMMA>b")).toMatchObject(["$<1:a", { name: ["COMMA"], args: [] }, "b"]);
});

test("any text parses, and prints back the same", () => {
  const piece = fc.constantFrom("$<", "$", "<", ">", ":", ",", "a", ";", "\n", "\xff", "\uE000");
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => print(parseGenex(pieces.join(""))) === pieces.join("")),
    { seed: 1, numRuns: 500 },
  );
});

test("refuses endless nesting", () => {
  expect(() => parseGenex("$<1:".repeat(5000) + ">".repeat(5000))).toThrow(/nested more than/);
});
