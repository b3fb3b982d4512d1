import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { convert } from "../../../src/jobs/convert.js";
import { type Files, temporaryFolder } from "../../harness/folders.js";
import { START, succeeds } from "../../toolchain/support.js";

const MODULES = "IncludeFile FunctionExists SymbolExists TypeSize CSourceCompiles CSourceRuns CCompilerFlag".split(" ");

async function converted(code: string, files: Files = {}) {
  const folder = temporaryFolder({
    "CMakeLists.txt": `${START}${MODULES.map((name) => `include(Check${name})`).join("\n")}\n${code}\nadd_executable(p main.c)`,
    "main.c": "int main(void) { return 0; }\n",
    ...files,
  });
  const { diagnostics } = await convert({ source: folder });
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  rmSync(`${folder}/CMakeLists.txt`);
  const make = (...args: string[]) => spawnSync("make", args, { cwd: folder, encoding: "utf8" });
  return { folder, make, read: (path: string) => readFileSync(`${folder}/${path}`, "latin1") };
}

const LIVE = `check_symbol_exists(TEA stdio.h HAVE_TEA)
  check_type_size(long SIZEOF_LONG)
  configure_file(config.h.in config.h)`;

const TEMPLATE = { "config.h.in": "#cmakedefine HAVE_TEA 1\n@SIZEOF_LONG_CODE@\n" };

test("an answer that only a template reads follows the user's flags", async () => {
  const { folder, make, read } = await converted(LIVE, TEMPLATE);
  expect(make("-n").status).toBe(0);
  expect(existsSync(`${folder}/build`)).toBe(false);
  expect(make("-j2").status).toBe(0);
  expect(read("build/config.h")).toContain("/* #undef HAVE_TEA */");
  expect(make("-q").status).toBe(0);
  expect(make("LDFLAGS=-s").stdout).not.toMatch(/config\.h|main\.c/);
  make("CPPFLAGS=-DTEA");
  expect(read("build/config.h")).toContain("#define HAVE_TEA 1");
  make("CPPFLAGS=-DTEA", "PROBES=trust");
  expect(read("build/config.h")).toContain("/* #undef HAVE_TEA */");
  expect(make("CFLAGS=--teapot").stderr).toContain("cannot build an empty program");
});

test.runIf(succeeds("gcc -m32 -x c - -o /dev/null"))("sizes follow the compiler", async () => {
  const versionFile = `include(CMakePackageConfigHelpers)
    write_basic_package_version_file(version.cmake VERSION 1 COMPATIBILITY ExactVersion)
    install(FILES \${CMAKE_BINARY_DIR}/version.cmake DESTINATION lib)`;
  const { make, read } = await converted(`${LIVE}\n${versionFile}`, TEMPLATE);
  expect(make("CC=gcc -m32").status).toBe(0);
  expect(read("build/config.h")).toContain("#define SIZEOF_LONG 4");
  expect(read("build/version.cmake")).toContain("CMAKE_SIZEOF_VOID_P EQUAL 4");
});

test("an answer that steered the project stops the build when it differs", async () => {
  const { folder, make } = await converted(
    "check_symbol_exists(TEA stdio.h HAVE_TEA)\nif(NOT HAVE_TEA)\nadd_library(tea main.c)\nendif()",
  );
  const stopped = make("CPPFLAGS=-DTEA");
  expect(stopped.stderr).toMatch(/^CMakeLists.txt:10: .* "no" for HAVE_TEA, .* "yes".*\n.*PROBES=warn/);
  expect(existsSync(`${folder}/build/.obj`)).toBe(false);
  expect(make("CPPFLAGS=-DTEA").status).toBe(2);
  expect(make("CPPFLAGS=-DTEA", "PROBES=warn")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("HAVE_TEA"),
  });
  expect(make("CPPFLAGS=-DTEA", "PROBES=trust")).toMatchObject({ status: 0, stderr: "" });
  expect(make("CPPFLAGS=-DTEA").status).toBe(2);
});

test.each([
  ["read back", "file(READ ${CMAKE_BINARY_DIR}/config.h text)"],
  ["fetched as a property", "get_property(tea CACHE HAVE_TEA PROPERTY VALUE)"],
  ["in a script", "configure_file(config.h.in script.cmake)"],
  ["overruled", "set(HAVE_TEA 0)\nconfigure_file(config.h.in other.h)"],
])("an answer in a template is an assumption once it is %s", async (_, code) => {
  const { read } = await converted(`${LIVE}\n${code}`, TEMPLATE);
  expect(read("make-support/probes.txt")).toContain("check HAVE_TEA assume=no");
});

test("make gets the converter's answer to every kind of check", async () => {
  const names = [
    "HEADER",
    "NO_HEADER",
    "FUNCTION",
    "SYMBOL",
    "SIZE",
    "NO_SIZE",
    "FLAG",
    "NO_FLAG",
    "RUNS",
    "OUTPUT",
    "MAP",
  ];
  const { make, read } = await converted(
    String.raw`check_include_file(stdio.h HEADER)
    check_include_file(teapot.h NO_HEADER)
    check_function_exists(puts FUNCTION)
    check_symbol_exists(stdin "stddef.h;stdio.h" SYMBOL)
    check_type_size("char[100]" SIZE)
    check_type_size("struct teapot" NO_SIZE)
    check_c_compiler_flag(-Wall FLAG)
    check_c_compiler_flag(-Wteapot NO_FLAG)
    set(CMAKE_REQUIRED_DEFINITIONS [[-DTEXT="it's a $x #1"]])
    set(CMAKE_REQUIRED_INCLUDES "${"${CMAKE_SOURCE_DIR}"}/odd dir")
    check_c_source_runs("#include <own.h>\nint main(void) { return sizeof TEXT != LENGTH; }" RUNS)
    try_run(EXIT BUILT SOURCES ${"${CMAKE_SOURCE_DIR}"}/hello.c RUN_OUTPUT_VARIABLE OUTPUT)
    file(WRITE ${"${CMAKE_BINARY_DIR}"}/test.map "V1 { global: main; };")
    set(CMAKE_REQUIRED_LINK_OPTIONS -Wl,--version-script=${"${CMAKE_BINARY_DIR}"}/test.map)
    check_c_source_compiles("int main(void) { return 0; }" MAP)
    file(REMOVE ${"${CMAKE_BINARY_DIR}"}/test.map)
    set(all ${names.map((name) => `\${${name}}`).join(" ")})`,
    {
      "odd dir/own.h": "#define LENGTH 13",
      "hello.c": '#include <stdio.h>\nint main(void) { puts("a b"); return 3; }',
    },
  );
  expect(read("make-support/probes.txt").match(/ assume=/g)).toHaveLength(names.length);
  expect(read("make-support/probes.txt")).toMatch(/RUNS assume=yes[^]*assume='exit 3: a b '/);
  expect(make()).toMatchObject({ status: 0, stderr: "" });
});

test("a check that a maintainer adds to the list is asked too", async () => {
  const { folder, make, read } = await converted(LIVE, { "config.h.in": "@HAVE_TEA@" });
  writeFileSync(
    `${folder}/make-support/probes.txt`,
    `${read("make-support/probes.txt")}check HAVE_PUTS function=puts\n`,
  );
  writeFileSync(`${folder}/config.h.in`, "#cmakedefine01 HAVE_PUTS\n");
  make();
  expect(read("build/config.h")).toBe("#define HAVE_PUTS 1\n");
});

test("the list holds no path of this machine, even in the name of a check", async () => {
  const { read } = await converted(`set(flag -ffile-prefix-map=\${CMAKE_BINARY_DIR}=.)
    string(MAKE_C_IDENTIFIER HAVE\${flag} name)
    check_c_compiler_flag(\${flag} \${name})
    set(copy \${\${name}})`);
  expect(read("make-support/probes.txt")).toMatch(/check HAVE_ffile_prefix_map_BUILD__ .*-map="\$\{BUILD\}"=\./);
});

const AS_OTHER_SYSTEM = "CPPFLAGS=-U__linux__ -U__APPLE__ -U__FreeBSD__";

test("what the project saw of the system is checked without a support folder", async () => {
  const { folder, make } = await converted('if(CMAKE_SYSTEM_NAME STREQUAL "${CMAKE_HOST_SYSTEM_NAME}")\nendif()');
  expect(existsSync(`${folder}/make-support`)).toBe(false);
  expect(make(AS_OTHER_SYSTEM).stderr).toMatch(
    /CMakeLists.txt:10 assumes that the target system is \w+[^]*PROBES=warn/,
  );
  expect(make(AS_OTHER_SYSTEM, "PROBES=warn").status).toBe(0);
  expect(make()).toMatchObject({ status: 0, stderr: "" });
});

test.each([
  ['if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang" AND NOT WIN32)\nendif()', false],
  ["message(STATUS ${CMAKE_C_COMPILER_ID})", false],
  ['if(CMAKE_C_COMPILER_ID STREQUAL "GNU")\nendif()', true],
  ["add_compile_options($<$<C_COMPILER_ID:GNU>:-Wall>)", true],
])("%j depends on the compiler: %j", async (code, depends) => {
  const { read } = await converted(code);
  expect(read("Makefile").includes("assumes that the C compiler is")).toBe(depends);
});
