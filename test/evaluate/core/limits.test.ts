import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { Budget } from "../../../src/evaluate/core/budget.js";
import { locateError } from "../../../src/evaluate/core/errors.js";
import { LIMITS } from "../../../src/support/limits.js";
import { lineOf } from "../../../src/support/source.js";
import { temporaryFolder } from "../../harness/folders.js";
import { cmakeCode as code, script } from "../../harness/script.js";

const nested = (open: string, close: string) => open.repeat(5000) + close.repeat(5000);

test.each([
  ["an endless loop", "while(1)\nendwhile()", "runs more than", 1],
  ["a huge range", "foreach(i RANGE 2000000000)\nendforeach()", "runs more than", 1],
  ["endless recursion", "function(f)\nf()\nendfunction()\nf()", "calls are nested", 2],
  ["a lowered depth", "set(CMAKE_MAXIMUM_RECURSION_DEPTH 5)\nmacro(m)\nm()\nendmacro()\nm()", "more than 5 deep", 3],
  ["a file that includes itself", "include(${CMAKE_CURRENT_LIST_FILE})", "calls are nested", 1],
  ["a script that runs itself", "execute_process(COMMAND ${CMAKE_COMMAND} -P test.cmake)", "calls are nested", 1],
  ["a string that doubles", 'set(a x)\nwhile(1)\nset(a "${a}${a}")\nendwhile()', "larger than 64 MiB", 3],
  ["a huge repeat", "string(REPEAT abc 1000000000 a)", "larger than 64 MiB", 1],
  ["a huge list", 'string(REPEAT ";" 5000000 a)\nlist(LENGTH a n)', "more than 4000000 items", 2],
  ["an endless file", "file(READ /dev/zero a)", "larger than 64 MiB", 1],
  ["a huge listfile", " ".repeat(LIMITS.listfileBytes + 1), "larger than 8 MiB", 1],
  ["deep parentheses", `\nset(${nested("(", ")")})`, "parentheses are nested", 2],
  ["deep references", `set(a ${nested("${", "}")})`, "references are nested", 1],
  ["deep blocks", nested("if(1)\n", "endif()\n"), "blocks are nested", 202],
])("%s is refused at its line", (_, text, message, line) => {
  const error = script(text).error!;
  expect(error.id).toBe("limit");
  expect(error.message).toContain(message);
  expect(lineOf(error.range ?? error.origin!.range)).toBe(line);
});

test("the stack may end anywhere, even where a regular expression is compiled", () => {
  const below = (frames: number, work: () => unknown): unknown => (frames ? [below(frames - 1, work)][0] : work());
  const recursion = (salt: number) =>
    code`
    function(f n)
      math(EXPR n "%{n} + 1")
      string(REGEX MATCH "^((a|b(c|d(e|f)))+)SALT-%{n}" found "text")
      f(%{n})
    endfunction()
    f(0)`.replace("SALT", String(salt));
  for (let frames = 0; frames < 30; frames++) {
    expect(below(frames, () => script(recursion(frames)).error?.id)).toBe("limit");
  }
});

test("a full stack that V8 reports as a syntax error is a limit too", () => {
  const origin = { command: "f", range: { file: { path: "a", text: "" }, start: 0, end: 0 }, caller: undefined };
  const overflow = new SyntaxError("Invalid regular expression: /a/: Stack overflow");
  expect(locateError(overflow, origin)).toMatchObject({ problem: { id: "limit", origin } });
  const other = new SyntaxError("Invalid regular expression: /(/: Unterminated group");
  expect(locateError(other, origin)).toBe(other);
});

test("an evaluation that has used up its time is stopped", () => {
  const budget = new Budget(0);
  expect(() => {
    for (;;) budget.spend();
  }).toThrow("still going after 0 seconds");
});

test("a regular expression that would explode still gives its answer", () => {
  const { stdout } = script(code`
    string(REPEAT a 200 text)
    string(REGEX MATCH "(a+)+c|b" found "%{text}b")
    message(STATUS %{found})`);
  expect(stdout).toBe("-- b\n");
});

test("a glob ends at a loop of links", () => {
  const folder = temporaryFolder({ "sub/a.c": "" });
  symlinkSync("..", `${folder}/sub/up`);
  const { stdout } = script(
    `file(GLOB_RECURSE f FOLLOW_SYMLINKS RELATIVE ${folder} ${folder}/*.c)\nmessage(STATUS "\${f}")`,
  );
  expect(stdout).toBe("-- sub/a.c;sub/up/sub/a.c\n");
});
