import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { BUILD, SOURCE } from "../../../src/ir/text.js";
import { resolve, resolvePlain, showWords } from "./support.js";

test("configured files stay templates, copies stay copies, and a changed one becomes text", () => {
  const { files } = resolvePlain(
    `configure_file(a.in a.h @ONLY)
    configure_file(run.sh b.sh COPYONLY)
    configure_file(a.in c.h)
    file(APPEND \${CMAKE_BINARY_DIR}/c.h "!")
    file(MAKE_DIRECTORY \${CMAKE_BINARY_DIR}/d)
    file(CREATE_LINK \${CMAKE_SOURCE_DIR}/a.in \${CMAKE_BINARY_DIR}/e SYMBOLIC)`,
    { "a.in": "@CMAKE_BINARY_DIR@\n", "run.sh": "#!/bin/sh\n" },
  );
  expect(files).toMatchObject([
    {
      content: { kind: "configured", template: `${SOURCE}/a.in`, values: [{ name: "CMAKE_BINARY_DIR", value: BUILD }] },
    },
    { content: { kind: "copy", from: `${SOURCE}/run.sh` }, mode: 0o755 },
    { content: { kind: "text", text: `${BUILD}\n!` } },
    { content: { kind: "folder" } },
    { content: { kind: "link", pointsTo: `${SOURCE}/a.in` } },
  ]);
});

test("what only configuring used is left out, unless the build names it", () => {
  const { files } = resolvePlain(
    `foreach(name CMakeFiles/note.txt CMakeFiles/script.sh unknown.h)
      file(WRITE \${CMAKE_BINARY_DIR}/\${name} "")
    endforeach()
    add_subdirectory(empty)
    add_subdirectory(used)
    add_custom_target(t sh \${CMAKE_BINARY_DIR}/CMakeFiles/script.sh used/out)`,
    { "empty/CMakeLists.txt": "", "used/CMakeLists.txt": "" },
  );
  expect(showWords(files.map(({ path }) => path))).toEqual([
    "<build>/CMakeFiles/script.sh",
    "<build>/unknown.h",
    "<build>/used",
  ]);
});

test("a rename in the source tree is an entry and a warning, and does not happen", () => {
  const code = "file(RENAME ${CMAKE_SOURCE_DIR}/conf.h ${CMAKE_SOURCE_DIR}/conf.h.old)";
  const { files, diagnostics, folder } = resolvePlain(code, { "conf.h": "x" });
  expect(files).toMatchObject([
    { path: `${SOURCE}/conf.h`, content: { kind: "removed", movedTo: `${SOURCE}/conf.h.old` } },
  ]);
  expect(diagnostics).toMatchObject([{ id: "source-tree-change", severity: "warning" }]);
  expect(existsSync(`${folder}/conf.h`)).toBe(true);
});

test("file(GENERATE) writes once for each language, and its output can be a source", () => {
  const { files } = resolve(
    `add_executable(app \${CMAKE_BINARY_DIR}/C.c)
    file(GENERATE OUTPUT $<COMPILE_LANGUAGE>.c CONTENT "$<TARGET_FILE:app>")
    file(GENERATE OUTPUT never CONTENT "" CONDITION $<BOOL:>)`,
    {},
    { languages: "C CXX" },
  );
  const content = { kind: "text", text: `${BUILD}/app` };
  expect(files).toMatchObject([
    { path: `${BUILD}/C.c`, content },
    { path: `${BUILD}/CXX.c`, content },
  ]);
});

test("two contents for one generated file are refused", () => {
  const code = "file(GENERATE OUTPUT a CONTENT 1)\nfile(GENERATE OUTPUT a CONTENT 2)";
  expect(() => resolvePlain(code)).toThrow("with different contents");
});

test("a path of the scratch folder that cannot be made relative is an error", () => {
  const { diagnostics } = resolvePlain(`string(REPLACE / + mangled \${CMAKE_BINARY_DIR})
    add_custom_target(t echo \${mangled})`);
  expect(diagnostics).toMatchObject([{ id: "scratch-path", severity: "error" }]);
});

test("file(GENERATE) keeps a template alive unless it holds expressions, and then says so", () => {
  const { files, diagnostics } = resolvePlain(
    `configure_file(plain.in middle)
    file(GENERATE OUTPUT a INPUT \${CMAKE_BINARY_DIR}/middle FILE_PERMISSIONS OWNER_READ)
    file(GENERATE OUTPUT b INPUT expression.in)`,
    { "plain.in": "@PROJECT_NAME@\n", "expression.in": "$<1:x>" },
  );
  expect(files).toMatchObject([
    { path: `${BUILD}/a`, mode: 0o400, content: { kind: "configured", template: `${SOURCE}/plain.in` } },
    { path: `${BUILD}/b`, content: { kind: "text", text: "x\n" } },
  ]);
  expect(diagnostics.map(({ id }) => id)).toEqual(["frozen-template"]);
});

test("a compiled program that configuring leaves behind is reported", () => {
  const code = 'string(ASCII 127 mark)\nfile(WRITE ${CMAKE_BINARY_DIR}/tool "${mark}ELF")';
  expect(resolvePlain(code).diagnostics.map(({ id }) => id)).toEqual(["stored-program"]);
});

test("files to clean are anchored in the binary folder", () => {
  const { cleanFiles } = resolvePlain('set_property(DIRECTORY PROPERTY ADDITIONAL_CLEAN_FILES "$<1:a;b>")');
  expect(cleanFiles).toEqual([`${BUILD}/a`, `${BUILD}/b`]);
});
