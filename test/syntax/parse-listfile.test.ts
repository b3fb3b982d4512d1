import { expect, test } from "vitest";
import { nestBlocks } from "../../src/syntax/blocks.js";
import { parseListfile } from "../../src/syntax/parse-listfile.js";
import { argumentsOf, commandsOf, textOf } from "../../src/syntax/tree.js";

const parse = (text: string) => parseListfile({ path: "/CMakeLists.txt", text });
const argumentsIn = (text: string) =>
  argumentsOf(commandsOf(parse(text))[0]!).map((node) => `${node.style} ${node.value}`);

test.each([
  ['f(a "b c" [=[\nd]]e]=])', ["unquoted a", "quoted b c", "bracket d]]e"]],
  ['f(-Da="b c" $(MAKE) a\\ b)', ['unquoted -Da="b c"', "unquoted $(MAKE)", "unquoted a\\ b"]],
  ["f((a) #[[no]] b # no\n)", ["paren (", "unquoted a", "paren )", "unquoted b"]],
  ['\xef\xbb\xbff("a\r\nb\\\r\nc" \xe9)', ["quoted a\nbc", "unquoted \xe9"]],
  ["f([[a]] [[b]] [ [=x)", ["bracket a", "bracket b", "unquoted [", "unquoted [=x"]],
])("reads the arguments of %j", (text, expected) => {
  expect(argumentsIn(text)).toEqual(expected);
});

test("keeps comments as nodes", () => {
  expect(parse("# one\r\nf() #[=[two\n]=] #[three\n").elements.map(textOf)).toEqual([
    "# one",
    "f()",
    "#[=[two\n]=]",
    "#[three",
  ]);
});

test.each([
  ['f("a)', "this quote is never closed"],
  ["f([[a)", "this bracket argument is never closed"],
  ["f(a", "f( is never closed"],
  ["f a", 'expected "(" after f'],
  ["f() g()", "a command must start on a line of its own"],
  ["f([[a]]b)", "not separated"],
  ["\xff\xfef\0", "UTF-16"],
  ["if(a)\n", "this if() is never closed"],
  ["if(a)\nendforeach()", "the innermost open block is if()"],
])("refuses %j", (text, message) => {
  expect(() => nestBlocks(parse(text))).toThrow(message);
});
