// What the Makefile may do differently from CMake is said when converting.
import { expect, test } from "vitest";
import { C_PROJECT, converted, MAIN } from "../../harness/converted.js";

const FILES = { "main.c": MAIN, "a/note": "first", "b/note": "second", "c/note": "first" };

const events = (count: number) => `add_executable(p main.c)
  string(REPEAT x 1000 word)
  foreach(round RANGE ${count})
    add_custom_command(TARGET p POST_BUILD COMMAND echo \${word})
  endforeach()`;

test.for([
  ["file(COPY a/note b/note DESTINATION out)", ["ambiguous-copy"]],
  ["file(COPY a/note c/note DESTINATION out)", []],
  ["install(FILES a/note b/note DESTINATION out)", ["ambiguous-copy"]],
  ["install(FILES a/note c/note DESTINATION out)", []],
  [events(130), ["long-command"]],
  [events(10), []],
] as const)("case %#", async ([code, ids]) => {
  const { conversion } = await converted({ ...FILES, "CMakeLists.txt": `${C_PROJECT}${code}\n` });
  expect(conversion.diagnostics.map(({ id }) => id)).toEqual(ids);
});
