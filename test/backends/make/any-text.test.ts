// Whatever bytes a project gives must reach the program as they are, through real make and a real shell.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, renameSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { convert } from "../../../src/index.js";
import { C_PROJECT, converted, MAIN } from "../../harness/converted.js";
import { temporaryFolder } from "../../harness/folders.js";
import { REFERENCE_CMAKE } from "../../harness/reference-cmake.js";

const SEED = Number(process.env.SEED ?? 1);
const SIGNS = [
  ..."$#%:;,()'\"`\\ \t\n=*?[]{}|&<>~!@-+a",
  "$$",
  "${x}",
  "$(shell touch made)",
  "\xe9",
  "\xa0",
  "\xff",
  "\\\n",
];

function texts(count: number, isAllowed: (text: string) => boolean) {
  const text = fc.array(fc.constantFrom(...SIGNS), { minLength: 1, maxLength: 7 }).map((signs) => signs.join(""));
  return [...new Set(fc.sample(text.filter(isAllowed), { seed: SEED, numRuns: count }))];
}

const bytes = (text: string) => Buffer.from(text, "latin1");
const bracket = (text: string) => `[==[\n${text}]==]`;
/** CMake reads these as a list or a generator expression, or hands them to make as a variable. */
const isOneValue = (text: string) => !/;|\$<|\$\(\w*\)/.test(text);
const RECORD = `#!/bin/sh\nfor word; do printf '%s\\0' "$word"; done >"$(dirname "$0")/words"\n`;

test("in the arguments of a command, and in its comment", async () => {
  const words = texts(300, isOneValue).map((text) => `x${text}`);
  const project = await converted({
    "CMakeLists.txt": bytes(`${C_PROJECT}
      add_custom_command(OUTPUT out COMMAND \${CMAKE_SOURCE_DIR}/record.sh ${words.map(bracket).join(" ")}
        COMMAND touch out COMMENT ${bracket(words.join(""))} VERBATIM)
      add_custom_target(run ALL COMMAND true DEPENDS out COMMENT ${bracket(words.join(""))})`),
    "record.sh": RECORD,
  });
  expect(project.make()).toContain(words.join(""));
  expect(project.read("words").split("\0").slice(0, -1)).toEqual(words);
  expect(project.steps()).toEqual([]);
  expect(existsSync(join(project.folder, "made"))).toBe(false);
});

test("in definitions and options, also under a kept option", async () => {
  // CMake drops a definition with # in it, and cuts one at a line end.
  const values = texts(200, (text) => isOneValue(text) && !/[#\n[\]]|\\$/.test(text));
  const defines = values.map((value, index) => `D${1000 + index}=${value}`);
  const options = texts(200, (text) => isOneValue(text) && !/[[\]]|\\$/.test(text)).map((text) => `-x${text}`);
  const project = await converted(
    {
      "CMakeLists.txt": bytes(`${C_PROJECT}
        option(MORE "" OFF)
        add_library(parts OBJECT main.c)
        target_compile_definitions(parts PRIVATE ${defines.map(bracket).join(" ")})
        if(MORE)
          target_compile_options(parts PRIVATE ${options.map(bracket).join(" ")})
        endif()`),
      "main.c": MAIN,
      "record.sh": RECORD,
    },
    { keepOptions: ["MORE"] },
  );
  project.make("CC=./record.sh", "MORE=ON");
  const expected = [...defines.map((define) => `-D${define}`), ...options];
  expect(project.read("words").split("\0").slice(0, expected.length)).toEqual(expected);
});

test("in the values of a template, and in the template itself", async () => {
  const values = texts(200, () => true);
  const lines = texts(
    200,
    (text) => !text.replaceAll("${x}", "").includes("${") && !/\$[\w+-]+\{|@[\w+-]+@/.test(text),
  );
  const files = {
    "CMakeLists.txt": bytes(`cmake_minimum_required(VERSION 3.20)\nproject(sample NONE)\nset(x X)
      ${values.map((value, index) => `set(V${index} ${bracket(value)})`).join("\n")}
      configure_file(template plain)
      configure_file(template quoted ESCAPE_QUOTES NEWLINE_STYLE CRLF)
      configure_file(template at-only @ONLY)
      file(WRITE \${CMAKE_BINARY_DIR}/written ${bracket(values.join(""))} \${CMAKE_SOURCE_DIR})
      install(FILES \${CMAKE_BINARY_DIR}/written DESTINATION share)`),
    template: bytes(
      [
        ...values.map(
          (_, index) => `@V${index}@ \${V${index}}\n#  cmakedefine V${index} @V${index}@\r\n#cmakedefine01 V${index}`,
        ),
        ...lines,
        "${V${UNSET}1} no line end",
      ].join("\n"),
    ),
  };
  const project = await converted(files);
  project.make();
  const reference = spawnSync(REFERENCE_CMAKE, ["-B", "reference"], { cwd: project.folder, encoding: "latin1" });
  expect(reference.status, reference.stderr).toBe(0);
  for (const name of ["plain", "quoted", "at-only", "written"])
    expect(project.read(`build/${name}`)).toBe(project.read(`reference/${name}`));
});

const AWKWARD = [
  "a b",
  "größe",
  "co$t",
  "n#1",
  "50%",
  "a:b",
  "a,b",
  "(a)b",
  "it's",
  'say"',
  "a=b",
  "a&b",
  "a|b",
  "[x]y",
  "-dash",
  "~x",
];

test("in the names of sources, headers, generated files and products", async () => {
  const project = await converted({
    "CMakeLists.txt":
      C_PROJECT +
      AWKWARD.map(
        (name, index) => `
      set(name ${bracket(name)})
      configure_file("\${name}/in.h" "\${name}/configured.h")
      add_executable(app${index} "\${name}/\${name}.c")
      target_include_directories(app${index} PRIVATE "\${CMAKE_BINARY_DIR}/\${name}")
      set_target_properties(app${index} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "\${CMAKE_BINARY_DIR}/\${name}")`,
      ).join(""),
    ...Object.fromEntries(
      AWKWARD.flatMap((name) => [
        [`${name}/${name}.c`, `#include "configured.h"\n#include "near.h"\n${MAIN}`],
        [`${name}/in.h`, "\n"],
        [`${name}/near.h`, "\n"],
      ]),
    ),
  });
  project.make("-j2");
  expect(AWKWARD.filter((name, index) => project.run(`build/${name}/app${index}`).status !== 0)).toEqual([]);
  expect(project.steps()).toEqual([]);
  for (const name of AWKWARD) project.append(`${name}/near.h`);
  expect(project.steps("-j2").filter((step) => step.startsWith("CC"))).toHaveLength(AWKWARD.length);
  project.make("distclean");
  expect(AWKWARD.filter((name, index) => existsSync(join(project.folder, `build/${name}/app${index}`)))).toEqual([]);
});

const PLACED = {
  "project/cmake/CMakeLists.txt": `${C_PROJECT}
    add_custom_command(OUTPUT copy.c COMMAND cp \${CMAKE_SOURCE_DIR}/../linked/part.c copy.c VERBATIM)
    add_library(parts SHARED copy.c)
    add_executable(app ../main.c)
    target_compile_definitions(app PRIVATE DATA="\${CMAKE_SOURCE_DIR}")
    target_link_libraries(app parts)`,
  "project/main.c": '#include "linked/part.c"\nint main(void) { return part; }\n',
  "project/real/part.c": "int part = 7;\n",
};

test.each([
  ["beside the sources", undefined],
  ["elsewhere", "../out"],
])("in the place of the project, with the Makefile %s", async (_, output) => {
  const top = temporaryFolder(PLACED);
  symlinkSync("real", join(top, "project/linked"));
  const home = join("project/cmake", output ?? "");
  mkdirSync(join(top, home), { recursive: true });
  await convert({ source: join(top, "project/cmake"), output: join(top, home) });
  expect(readFileSync(join(top, home, "Makefile"), "utf8")).not.toContain(top);
  const moved = join(top, "m$ved #1 (it's 50%)");
  mkdirSync(moved);
  renameSync(join(top, "project"), join(moved, "project"));
  const make = (...args: string[]) => spawnSync("make", args, { cwd: join(moved, home), encoding: "utf8" });
  expect(make().stderr).toBe("");
  expect(spawnSync(join(moved, home, "build/app")).status).toBe(7);
  expect(make("-q").status).toBe(0);
});

test("a name that make cannot write is refused, by name and line", async () => {
  const source = temporaryFolder({ "CMakeLists.txt": `${C_PROJECT}add_executable(app "what?.c")`, "what?.c": MAIN });
  const { ok, diagnostics } = await convert({ source });
  expect(ok).toBe(false);
  expect(diagnostics).toMatchObject([
    { id: "inexpressible-path", message: expect.stringContaining("what?.c"), location: { line: 3 } },
  ]);
});
