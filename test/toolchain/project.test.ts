import { describe, expect, test } from "vitest";
import { evaluate } from "../harness/evaluate.js";
import { temporaryFolder } from "../harness/folders.js";
import { CountingHost, dumping, realValues, START, succeeds } from "./support.js";

const OF_LANGUAGE =
  `COMPILER COMPILER_ARG1 COMPILER_ID COMPILER_VERSION COMPILE_FEATURES STANDARD_DEFAULT STANDARD_LATEST
  COMPILE_OPTIONS_PIC COMPILE_OPTIONS_IPO COMPILE_OPTIONS_USE_PCH LINK_OPTIONS_PIE LINKER_WRAPPER_FLAG FLAGS_RELEASE
  IMPLICIT_INCLUDE_DIRECTORIES BYTE_ORDER COMPILER_AR`.split(/\s+/);

const OF_SYSTEM = `UNIX LINUX APPLE BSD CMAKE_SYSTEM_NAME CMAKE_CROSSCOMPILING CMAKE_DL_LIBS CMAKE_SHARED_LIBRARY_SUFFIX
  CMAKE_FIND_LIBRARY_SUFFIXES CMAKE_SHARED_LIBRARY_SONAME_C_FLAG CMAKE_SHARED_LIBRARY_CREATE_C_FLAGS
  CMAKE_SHARED_MODULE_CREATE_C_FLAGS CMAKE_SHARED_LIBRARY_RUNTIME_C_FLAG CMAKE_SHARED_LIBRARY_LINK_C_FLAGS
  CMAKE_EXE_EXPORTS_C_FLAG CMAKE_C_OUTPUT_EXTENSION CMAKE_INSTALL_PREFIX`.split(/\s+/);

const OF_COMPILERS = [
  ...["C", "CXX"].flatMap((language) => OF_LANGUAGE.map((name) => `CMAKE_${language}_${name}`)),
  ...["CMAKE_C11_STANDARD_COMPILE_OPTION", "CMAKE_CXX20_EXTENSION_COMPILE_OPTION", "CMAKE_COMPILER_IS_GNUCC"],
  ...["CMAKE_SIZEOF_VOID_P", "CMAKE_LIBRARY_ARCHITECTURE", "CMAKE_C_IMPLICIT_LINK_DIRECTORIES", "CMAKE_AR"],
];

function expectSameAsCMake(code: string, environment: Record<string, string> = {}) {
  const { folder, workspace } = evaluate(code, { host: new CountingHost(environment) });
  expect(workspace.host.readFile(`${workspace.roots.build}/values`)).toBe(realValues(folder, environment));
}

describe("the variables after project() are CMake's", () => {
  const code = `cmake_minimum_required(VERSION 3.25)\nproject(p)\n${dumping([...OF_SYSTEM, ...OF_COMPILERS])}`;

  test("for the usual compilers", () => expectSameAsCMake(code));

  test.runIf(succeeds("clang++ --version"))("for Clang", () =>
    expectSameAsCMake(code, { CC: "clang", CXX: "clang++" }),
  );

  test.runIf(succeeds("gcc -m32 -x c - -o /dev/null"))("for a compiler with arguments", () =>
    expectSameAsCMake(START + dumping(OF_COMPILERS), { CC: "gcc -m32" }),
  );

  test.runIf(succeeds("aarch64-linux-gnu-gcc --version"))("for a cross compiler", () => {
    const cross = "set(CMAKE_SYSTEM_NAME Linux)\nset(CMAKE_C_COMPILER aarch64-linux-gnu-gcc)";
    const file = `${temporaryFolder({ "cross.cmake": cross })}/cross.cmake`;
    expectSameAsCMake(START + dumping([...OF_SYSTEM, ...OF_COMPILERS]), { CMAKE_TOOLCHAIN_FILE: file });
  });

  test.each(["Darwin", "FreeBSD", "OpenBSD", "NetBSD", "Generic"])("for %s", (system) => {
    const chosen = `set(CMAKE_SYSTEM_NAME ${system})
      set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
      set(CMAKE_INSTALL_NAME_TOOL true)\n`;
    expectSameAsCMake(START.replace("project", `${chosen}project`) + dumping(OF_SYSTEM));
  });

  test("for versions and nested projects", () => {
    const names = ["PROJECT", "CMAKE_PROJECT", "outer", "inner"].flatMap((owner) =>
      ["NAME", "VERSION", "VERSION_MINOR", "VERSION_TWEAK", "DESCRIPTION", "IS_TOP_LEVEL"].map(
        (field) => `${owner}_${field}`,
      ),
    );
    const { folder, workspace } = evaluate({
      "CMakeLists.txt": `cmake_minimum_required(VERSION 3.25)
        project(outer DESCRIPTION "the top" LANGUAGES NONE)
        add_subdirectory(inner)\n${dumping(names)}`,
      "inner/CMakeLists.txt": `project(inner VERSION 1.02 LANGUAGES)\n${dumping(names)}project(last NONE)\n${dumping(names)}`,
    });
    expect(workspace.host.readFile(`${workspace.roots.build}/values`)).toBe(realValues(folder));
  });
});

test.runIf(succeeds("clang --version"))("a universal build for macOS searches the compiler's SDK", () => {
  const sdk = `${temporaryFolder({ "Mac.sdk/usr/include/zlib.h": "" })}/Mac.sdk`;
  const settings = `SYSTEM_NAME Darwin, C_COMPILER clang, C_COMPILER_TARGET arm64-apple-macos13, OSX_SYSROOT ${sdk},
    OSX_ARCHITECTURES arm64 x86_64`;
  const chosen = settings.split(/,\s+/).map((setting) => `set(CMAKE_${setting})\n`);
  const { variable } = evaluate(START.replace("project", `${chosen.join("")}project`) + "find_path(FOUND zlib.h)");
  expect(variable("FOUND")).toBe(`${sdk}/usr/include`);
});

test("flags in the environment are left to make", () => {
  const { variable } = evaluate(START, { host: new CountingHost({ CFLAGS: "-DFROM_OUTSIDE", LDFLAGS: "-L/outside" }) });
  expect([variable("CMAKE_C_FLAGS"), variable("CMAKE_EXE_LINKER_FLAGS")]).toEqual(["", ""]);
});

test.each([
  ["project(p Fortran)", {}, "the language Fortran is not supported"],
  ["project(p C)", { CC: "cl.exe" }, "cl.exe is MSVC"],
  ["project(p C)", { CC: "no-such-compiler" }, "cannot find the C compiler no-such-compiler"],
  ["project(p C)", { CC: "false" }, "the compiler does not work"],
  ["set(CMAKE_SYSTEM_NAME Windows)\nproject(p C)", {}, 'cannot write a Makefile for the system "Windows"'],
  ["project(p VERSION 1.x)", {}, 'VERSION "1.x" is not of the form'],
  ["project(p C VERSION 1)", {}, "the languages must follow LANGUAGES"],
])("refuses %j with %j", (code, environment, message) => {
  const host = new CountingHost(environment);
  expect(() => evaluate(`cmake_minimum_required(VERSION 3.25)\n${code}`, { host })).toThrow(message);
});

test("flags that are set before a language is enabled stay", () => {
  const { variable } = evaluate({
    "CMakeLists.txt": `cmake_minimum_required(VERSION 3.15)
      set(CMAKE_C_FLAGS -Wall)
      set(CMAKE_C_FLAGS_RELEASE -O1)
      set(CMAKE_EXE_LINKER_FLAGS -s)
      project(p C)`,
  });
  expect(["CMAKE_C_FLAGS", "CMAKE_C_FLAGS_RELEASE", "CMAKE_EXE_LINKER_FLAGS"].map((name) => variable(name))).toEqual([
    "-Wall",
    "-O1",
    "-s",
  ]);
});
