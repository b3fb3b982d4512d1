import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { FROZEN_FACTS } from "../../../../src/model/frozen-facts.js";
import { Diagnostics } from "../../../../src/support/diagnostics.js";
import { evaluate } from "../../../harness/evaluate.js";
import { cmakeCode as code, expectBothRefuse, expectSameOutput, script } from "../../../harness/script.js";

const FILES = {
  "text.txt": "one;1\r\n\ntwo\x01é three\nlast",
  "src/a.c": "a",
  "src/.hidden.c": "",
  "src/sub/b.c": "b",
  "src/sub/b.h": "",
  "config.in": "#cmakedefine A @A@\r\n#cmakedefine B\n${A}",
  "both.cmake": "message(STATUS ${WORD})\nmessage(second)\nmessage(STATUS third)",
};

test.each(
  Object.entries({
    "reasons of failures": code`
      file(RENAME text.txt src RESULT onto_folder)
      file(RENAME absent other RESULT absent)
      show(onto_folder absent)`,
    reading: code`
      file(READ text.txt all)
      file(READ text.txt part OFFSET 1 LIMIT 2)
      file(READ text.txt hex LIMIT 7 HEX)
      file(STRINGS text.txt ascii)
      file(STRINGS text.txt picked ENCODING UTF-8 REGEX t LIMIT_COUNT 1)
      file(MD5 text.txt hash)
      file(SIZE text.txt size)
      show(all part hex ascii picked hash size)`,
    globs: code`
      file(GLOB flat src/*)
      file(GLOB_RECURSE deep RELATIVE %{CMAKE_CURRENT_SOURCE_DIR} "src/[!.]*.[ch]" src/a.c)
      file(GLOB around LIST_DIRECTORIES false src/sub/../*)
      show(flat deep around)`,
    configuring: code`
      set(A yes)
      configure_file(config.in out/config.h @ONLY NEWLINE_STYLE CRLF)
      configure_file(config.in out COPYONLY)
      file(CONFIGURE OUTPUT out/short CONTENT "@A@")
      file(READ out/config.h first HEX)
      file(READ out/config.in second HEX)
      file(READ out/short third)
      show(first second third)`,
    "copying, moving and removing": code`
      file(COPY src DESTINATION whole PATTERN sub EXCLUDE)
      file(COPY src/ DESTINATION headers FILES_MATCHING PATTERN *.h)
      file(INSTALL src/a.c DESTINATION installed RENAME z.c)
      file(CREATE_LINK a.c src/link SYMBOLIC)
      file(RENAME src/sub moved)
      file(RENAME text.txt src/a.c NO_REPLACE RESULT refused)
      file(REMOVE moved/b.h whole)
      file(REAL_PATH src/link real)
      file(GLOB_RECURSE all LIST_DIRECTORIES true *)
      show(refused real all)`,
    "archives and local downloads": code`
      file(ARCHIVE_CREATE OUTPUT a.tgz PATHS src COMPRESSION GZip)
      file(SHA1 a.tgz hash)
      file(DOWNLOAD file://%{CMAKE_CURRENT_SOURCE_DIR}/a.tgz %{CMAKE_CURRENT_BINARY_DIR}/b.tgz EXPECTED_HASH SHA1=%{hash} STATUS status)
      file(ARCHIVE_EXTRACT INPUT b.tgz DESTINATION out PATTERNS src/sub)
      file(GLOB_RECURSE all out/*)
      show(status all)`,
    processes: code`
      execute_process(COMMAND sh -c "echo a; echo e >&2; exit 3" COMMAND tr a b
        OUTPUT_VARIABLE out ERROR_VARIABLE err RESULTS_VARIABLE results OUTPUT_STRIP_TRAILING_WHITESPACE)
      execute_process(COMMAND sh -c "echo 1 >&2; echo 2" OUTPUT_VARIABLE mixed ERROR_VARIABLE mixed)
      execute_process(COMMAND ./absent RESULT_VARIABLE absent)
      show(out err results mixed absent)`,
    "calls of CMake itself": code`
      execute_process(COMMAND %{CMAKE_COMMAND} -D WORD=first -P both.cmake OUTPUT_VARIABLE both ERROR_VARIABLE both)
      execute_process(COMMAND %{CMAKE_COMMAND} -E env A=1 sh -c "echo $A" OUTPUT_VARIABLE environment)
      execute_process(COMMAND %{CMAKE_COMMAND} -E copy_directory src copy)
      execute_process(COMMAND %{CMAKE_COMMAND} -E chdir copy %{CMAKE_COMMAND} -E cat a.c sub/b.c OUTPUT_VARIABLE joined)
      execute_process(COMMAND %{CMAKE_COMMAND} -E rm copy RESULT_VARIABLE refused)
      show(both environment joined refused)`,
  }),
)("%s", (_, text) => expectSameOutput(text, FILES));

test.each([
  ["file(READ absent x)", "no such file"],
  ["configure_file(absent out)", "no such file"],
  ["file(COPY absent DESTINATION out)", "no such file"],
  ["file(CHMOD test.cmake PERMISSIONS OWNER_REED)", "is not a permission"],
  ["execute_process(COMMAND false COMMAND true COMMAND_ERROR_IS_FATAL ANY)", "false failed: 1"],
])("refuses %j", expectBothRefuse);

test("nothing is downloaded unless that is allowed", () => {
  const { diagnostics, stdout } = script('file(DOWNLOAD https://example.invalid/a a STATUS s)\nmessage(STATUS "${s}")');
  expect(diagnostics.map(({ id }) => id)).toEqual(["not-fetched"]);
  expect(stdout).toMatch(/^-- 7;/);
});

const project = (body: string) => ({
  ...FILES,
  "CMakeLists.txt": `cmake_minimum_required(VERSION 3.25)\nproject(p NONE)\nset(out \${CMAKE_BINARY_DIR})\n${body}`,
});

test("each written file remembers how it came about", () => {
  const { model, folder } = evaluate(
    project(code`
      set(A 1)
      configure_file(config.in draft.h)
      file(RENAME %{out}/draft.h %{out}/config.h)
      configure_file(config.in longer.h)
      file(APPEND %{out}/longer.h more)
      file(COPY src/a.c DESTINATION .)`),
  );
  const written = [...model.writtenFiles].map(([path, how]) => [path.slice(model.root.binaryFolder.length + 1), how]);
  const values = new Map([
    ["A", "1"],
    ["B", undefined],
  ]);
  expect(Object.fromEntries(written)).toEqual({
    "config.h": expect.objectContaining({ kind: "configured", template: `${folder}/config.in`, values }),
    "longer.h": expect.objectContaining({ kind: "written" }),
    "a.c": expect.objectContaining({ kind: "copied", from: `${folder}/src/a.c` }),
  });
});

test("a project sees its changes to the source tree, and the user's files stay as they are", () => {
  const { variable, folder } = evaluate(
    project(code`
      file(CREATE_LINK %{CMAKE_SOURCE_DIR}/src %{out}/link SYMBOLIC)
      file(WRITE %{out}/link/a.c changed)
      file(WRITE %{out}/link/new/c.c "")
      file(REMOVE_RECURSE %{out}/link/sub)
      file(READ src/a.c read)
      file(GLOB_RECURSE seen RELATIVE %{CMAKE_SOURCE_DIR} src/[a-z].c)
      execute_process(COMMAND cat %{CMAKE_SOURCE_DIR}/src/a.c OUTPUT_VARIABLE shown)`),
  );
  expect(["read", "shown", "seen"].map(variable)).toEqual(["changed", "changed", "src/a.c;src/new/c.c"]);
  expect(readFileSync(`${folder}/src/a.c`, "utf8")).toBe("a");
  expect(readdirSync(`${folder}/src`).sort()).toEqual([".hidden.c", "a.c", "sub"]);
});

test("a write outside the project is refused", () => {
  const { folder: elsewhere } = script("");
  expect(() => evaluate(project(`file(WRITE ${elsewhere}/new "")`))).toThrow("outside its source and build folders");
  expect(readdirSync(elsewhere)).toEqual(["test.cmake"]);
});

test("a subdirectory's binary folder exists for the project and for its processes", () => {
  const { variable } = evaluate({
    ...project(code`
      add_subdirectory(src)
      file(GLOB listed RELATIVE %{out} %{out}/s*)
      execute_process(COMMAND test -d %{out}/src RESULT_VARIABLE found)`),
    "src/CMakeLists.txt": "",
  });
  expect([variable("listed"), variable("found")]).toEqual(["src", "0"]);
});

test("without leave to execute, a process is reported and not run", () => {
  const body = code`execute_process(COMMAND touch ran WORKING_DIRECTORY %{CMAKE_SOURCE_DIR} RESULT_VARIABLE result)`;
  const { diagnostics, folder, variable } = evaluate(project(body), { mayExecute: false });
  expect(diagnostics.map(({ id }) => id)).toEqual(["not-executed"]);
  expect(variable("result")).not.toBe("0");
  expect(readdirSync(folder)).not.toContain("ran");
  expect(evaluate(project(body)).diagnostics.map(({ id }) => id)).toEqual(["process-changed-source"]);
});

test("in a large tree that many commands run in, a change is still told of", () => {
  const files = Object.fromEntries(Array.from({ length: 1000 }, (_, index) => [`many/${index}`, ""]));
  const body = code`foreach(round RANGE 21)
      execute_process(COMMAND true %{CMAKE_SOURCE_DIR})
    endforeach()
    execute_process(COMMAND touch %{CMAKE_SOURCE_DIR}/late)`;
  const { diagnostics } = evaluate({ ...project(body), ...files });
  expect(diagnostics.map(({ message }) => message)).toEqual([expect.stringMatching(/a later command, changed .*late/)]);
});

test("what a project asks the machine is listed as frozen, and has one answer in all evaluations", () => {
  const { model, workspace, variable } = evaluate(
    project(code`
      execute_process(COMMAND sh -c "echo $$" WORKING_DIRECTORY / OUTPUT_VARIABLE process)
      string(TIMESTAMP time %s.%f)
      string(RANDOM random)
      file(GLOB files *.c)
      set(all "%{process} %{time} %{random} %ENV{HOME}")`),
  );
  const kinds = model.state(FROZEN_FACTS).map(({ kind }) => kind);
  expect(kinds).toEqual(["process", "timestamp", "random", "glob", "environment"]);
  const again = workspace.evaluate(new Diagnostics()).model;
  expect(again.variable(again.root, "all")).toBe(variable("all"));
});
