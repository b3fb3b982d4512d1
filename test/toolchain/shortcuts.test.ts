// Each way of sparing a run of the compiler, on cases made to mislead it, against real CMake.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { needsOfLoneMain } from "../../src/toolchain/probes/object-symbols.js";
import { evaluate } from "../harness/evaluate.js";
import { type Files, temporaryFolder } from "../harness/folders.js";
import { CountingHost, dumping, realValues, START } from "./support.js";

const PREAMBLE = `${START}include(CheckIncludeFiles)
include(CheckCSourceCompiles)
include(CheckCCompilerFlag)
set(CMAKE_REQUIRED_INCLUDES \${CMAKE_SOURCE_DIR})
`;

/** The names of the checks that pass, which are CMake's too, and the number of commands that it took. */
function passing(checks: Record<string, string>, files: Files = {}) {
  const code = Object.entries(checks).map(([name, check]) => check.replace("RESULT", name));
  const host = new CountingHost({ CMAKE2MAKE_CACHE: "off" });
  const text = `${PREAMBLE}${code.join("\n")}\n${dumping(Object.keys(checks))}`;
  const { folder, workspace, variable } = evaluate({ ...files, "CMakeLists.txt": text }, { host });
  expect(workspace.host.readFile(`${workspace.roots.build}/values`)).toBe(realValues(folder));
  return { names: Object.keys(checks).filter((name) => variable(name)), commands: host.commands };
}

const headers = (...names: string[]) => `check_include_files("${names.join(";")}" RESULT)`;
const compiles = (code: string) => `check_c_source_compiles("${code}" RESULT)`;

test("another system's headers and flags need no compiler", () => {
  const checks = { A: headers("stdio.h", "teapot.h"), B: "check_c_compiler_flag(/W4 RESULT)" };
  expect(passing(checks)).toEqual({ names: [], commands: 0 });
});

test("a header that only an unusual flag reveals is found", () => {
  const check = `set(CMAKE_REQUIRED_FLAGS "-iprefix \${CMAKE_SOURCE_DIR}/ -iwithprefix shelf")\n${headers("teapot.h")}`;
  expect(passing({ A: check }, { "shelf/teapot.h": "" }).names).toEqual(["A"]);
});

test("lists of headers that go on from one another share a compile, and need no link", () => {
  const names = ["stdio.h", "stdlib.h", "string.h", "errno.h", "time.h", "math.h"];
  const checks = Object.fromEntries(names.map((_, index) => [`H${index}`, headers(...names.slice(0, index + 1))]));
  expect(passing(checks)).toEqual({ names: Object.keys(checks), commands: 2 });
});

test("a header is not vouched for by one that comes before it elsewhere, or after it", () => {
  const files = {
    "type.h": "typedef int tea;\n",
    "user.h": "tea brew(void);\n",
    "caller.h": "int pour(void);\nint serve(void) { return pour(); }\n",
    "callee.h": "int pour(void) { return 0; }\n",
  };
  const checks = {
    FIRST: headers("stdio.h"),
    BOTH: headers("type.h", "user.h"),
    USER: headers("user.h"),
    CALLER: headers("caller.h"),
    PAIR: headers("caller.h", "callee.h"),
  };
  expect(passing(checks, files).names).toEqual(["FIRST", "BOTH", "PAIR"]);
});

test("programs that are linked together do not answer for one another", () => {
  const calling = (name: string) => compiles(`int ${name}(void); int main(void) { return ${name}(); }`);
  const checks = {
    FIRST: calling("rand"),
    REAL: calling("getchar"),
    OTHER: calling("getpid"),
    ABSENT: calling("brew"),
    OWN: compiles("int brew(void) { return 0; } int main(void) { return brew(); }"),
    NO_MAIN: compiles("typedef int tea;"),
  };
  expect(passing(checks).names).toEqual(["FIRST", "REAL", "OTHER", "OWN"]);
});

test.runIf(process.platform === "linux" && process.arch === "x64")("an object's needs are read from it", () => {
  const objectOf = (input: string) => {
    const cwd = temporaryFolder();
    return execFileSync("sh", ["-c", "cc -x c -c - -o a.o && cat a.o"], { cwd, input, encoding: "latin1" });
  };
  const object = objectOf("int brew(void); int main(void) { return brew(); }");
  expect(needsOfLoneMain(object)).toContain("brew");
  expect(needsOfLoneMain(objectOf("static int n; int main(void) { return n; }"))).toEqual([]);
  expect(needsOfLoneMain(objectOf("int n; int main(void) { return n; }"))).toBeUndefined();
  expect(needsOfLoneMain(object.slice(0, 100))).toBeUndefined();
});
