import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CMAKE, SOURCE } from "../../src/ir/text.js";
import { temporaryFolder } from "../harness/folders.js";
import { busyboxPath, hasBusybox, runBothWays, translate } from "./support.js";

const folder = new URL("scripts/", import.meta.url);
const names = (readdirSync(folder, { recursive: true }) as string[]).filter((name) => name.includes("."));
const files = Object.fromEntries(names.map((name) => [name, readFileSync(new URL(name, folder))]));
const scripts = names.filter((name) => /^[^/]*\.cmake$/.test(name));

/** The compiler cannot know these, so what a script does with them is done by the shell. */
const DEFINITIONS = [
  ...[
    "-DEMPTY=",
    "-DONE=1",
    "-DWORD:STRING=word",
    "-DLIST=b;a;;c;a",
    "-DPADDED='a b' ",
    "-DCMAKE_CURRENT_BINARY_DIR=/hidden",
  ],
  '-DAWKWARD=it\'s "$x" `y` \\n\\ * [a;b] c\\;d %s &\t\xc3\xa9\xff\n\n',
];

function call(script: string) {
  return [CMAKE, ...DEFINITIONS, "-P", `${SOURCE}/${script}`, "extra"];
}

describe.each([
  ["sh", true],
  ["busybox", hasBusybox],
])("under %s", (shell, isThere) => {
  test.skipIf(!isThere).each(scripts)("%s does what it does under CMake", (name) => {
    const { cmake, ours, diagnostics } = runBothWays(files, call(name), shell === "sh" ? undefined : busyboxPath());
    expect(diagnostics.flatMap(({ notes }) => notes)).toEqual([]);
    expect(cmake.outcome.passes, cmake.stderr).toBe(true);
    expect(ours.stderr).toBe(cmake.stderr);
    expect(ours.outcome).toEqual(cmake.outcome);
  });
});

test.each([
  'message(STATUS a)\nmessage(FATAL_ERROR "${WORD}")\nmessage(STATUS b)',
  "message(SEND_ERROR a)\nmessage(STATUS b)",
  "list(GET LIST 5 x)",
  "file(READ missing x)",
  'string(SUBSTRING "${WORD}" 5 1 x)',
  'string(REGEX REPLACE "${WORD}" "\\\\q" x word)',
  'math(EXPR x "${ONE} +")',
  "if(${EMPTY} STREQUAL a)\nendif()",
  "execute_process(COMMAND false COMMAND true COMMAND_ERROR_IS_FATAL ANY)",
])("fails where CMake fails: %s", (text) => {
  const { cmake, ours, diagnostics } = runBothWays({ "s.cmake": text }, call("s.cmake"));
  expect(diagnostics).toEqual([]);
  expect(cmake.outcome.passes).toBe(false);
  expect(ours.outcome).toEqual(cmake.outcome);
});

function compile(text: string, version?: string) {
  return translate(temporaryFolder({ "s.cmake": text }), call("s.cmake"), version);
}

test.each([
  ["set(a 1)\nfile(DOWNLOAD a b)", "<source>/s.cmake:2: there is no translation to sh for file(DOWNLOAD)"],
  ["include(GNUInstallDirs)", "include(GNUInstallDirs)"],
  ["execute_process(COMMAND tool ${CMAKE_COMMAND})", "passing on $(CMAKE)"],
  ["execute_process(COMMAND ${CMAKE_COMMAND} -S a -B b)", "configuring a project"],
])("keeps cmake, and says why, for %s", (text, reason) => {
  const { line, graph, diagnostics } = compile(text);
  expect(line).toEqual(call("s.cmake"));
  expect(diagnostics).toMatchObject([{ id: "needs-cmake", notes: [expect.stringContaining(reason)] }]);
  expect(graph.settings).toMatchObject([{ name: "CMAKE", value: ["cmake"] }]);
  expect(graph.supportFiles).toEqual([]);
});

test("folds what is known, and writes only the functions that are used", () => {
  const { graph } = compile(
    'set(greeting hello)\nif(WIN32)\n  file(DOWNLOAD a b)\nendif()\n\n# Say it.\nmessage(STATUS "${greeting} ${WORD}")',
  );
  const [script, library] = graph.supportFiles.map(({ content }) => content);
  expect(script).toMatch(/start "\$@"\n\n# Say it.\nprint_line "-- hello \$v_WORD"\nexit 0\n$/);
  expect(library!.match(/^\w+(?=\(\))/gm)).toEqual(["start", "define", "shell_name", "print_line"]);
});

test("before CMake 4, a quoted word in a condition may name a variable", () => {
  const text = 'set(a b)\nif("a" STREQUAL "b")\n  message(same)\nendif()';
  expect(compile(text, "3.25.1").graph.supportFiles[0]!.content).toContain("print_line same");
  expect(compile(text, "4.0.0").graph.supportFiles[0]!.content).not.toContain("print_line same");
});
