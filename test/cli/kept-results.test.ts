import { execFileSync } from "node:child_process";
import {
  appendFileSync,
  chmodSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { cli, isInstalled } from "../harness/cli.js";
import { type Files, temporaryFolder } from "../harness/folders.js";
import { cmakeCode as code } from "../harness/script.js";

/** The body sets `seen`, which ends up in the Makefile. */
function project(body: string, files: Files = {}) {
  const top = temporaryFolder({
    "p/CMakeLists.txt": `cmake_minimum_required(VERSION 3.25)\nproject(p C)\n${body}
      add_executable(a a.c)
      target_compile_definitions(a PRIVATE "SEEN=\${seen}")`,
    "p/a.c": "int main(void) { return 0; }\n",
    ...files,
  });
  const env = { CMAKE2MAKE_CACHE: `${top}/cache`, XDG_STATE_HOME: top, PATH: `${top}/bin:${process.env.PATH}` };
  const convert = (args: string[] = ["--dry-run"], changes = {}) => {
    const done = cli(`${top}/p`, [...args, "--verbose"], { ...env, ...changes });
    return { ...done, wasKept: done.stderr.includes("nothing has changed") };
  };
  const write = (name: string, text: string, mode?: number) => {
    mkdirSync(dirname(join(top, name)), { recursive: true });
    writeFileSync(join(top, name), text, { mode });
  };
  return { top, convert, write };
}

type Project = ReturnType<typeof project>;

const git = ({ top }: Project, ...args: string[]) =>
  execFileSync("git", ["-c", "user.name=t", "-c", "user.email=t@example.com", ...args], {
    cwd: `${top}/p`,
    stdio: "ignore",
  });

const REAL_CC = execFileSync("sh", ["-c", "command -v cc"], { encoding: "utf8" }).trim();

interface Case {
  body: string;
  files?: Files;
  prepare?: (p: Project) => unknown;
  change: (p: Project) => unknown;
}

const CHANGES: Record<string, Case> = {
  "an included file, with its size and time kept": {
    body: "include(x.cmake)",
    files: { "p/x.cmake": "set(seen 1)" },
    prepare: ({ top }) => utimesSync(`${top}/p/x.cmake`, 1000, 1000),
    change: ({ top, write }) => (write("p/x.cmake", "set(seen 2)"), utimesSync(`${top}/p/x.cmake`, 1000, 1000)),
  },
  "a file that was missing": { body: "include(x.cmake OPTIONAL)", change: (p) => p.write("p/x.cmake", "set(seen 2)") },
  "what a glob finds": { body: "file(GLOB seen *.h)", change: (p) => p.write("p/new.h", "") },
  "a file's size": {
    body: "file(SIZE ${CMAKE_SOURCE_DIR}/a.c seen)",
    change: (p) => appendFileSync(`${p.top}/p/a.c`, "\n"),
  },
  "which file is newer": {
    body: "if(${CMAKE_SOURCE_DIR}/b IS_NEWER_THAN ${CMAKE_SOURCE_DIR}/a.c)\nset(seen 1)\nendif()",
    files: { "p/b": "" },
    prepare: ({ top }) => utimesSync(`${top}/p/b`, 1000, 1000),
    change: ({ top }) => utimesSync(`${top}/p/a.c`, 10, 10),
  },
  "a file's mode": {
    body: "if(IS_EXECUTABLE ${CMAKE_SOURCE_DIR}/a.c)\nset(seen 1)\nendif()",
    change: ({ top }) => chmodSync(`${top}/p/a.c`, 0o755),
  },
  "where a link leads": {
    body: "file(READ_SYMLINK ${CMAKE_SOURCE_DIR}/link seen)",
    prepare: ({ top }) => symlinkSync("one", `${top}/p/link`),
    change: ({ top }) => (rmSync(`${top}/p/link`), symlinkSync("two", `${top}/p/link`)),
  },
  "a header that a check reads": {
    body: code`include(CheckSymbolExists)
      set(CMAKE_REQUIRED_INCLUDES %{CMAKE_SOURCE_DIR}/shelf)
      check_symbol_exists(TEA outer.h has)
      if(has)
        add_library(tea a.c)
      endif()`,
    files: { "p/shelf/outer.h": "#include <inner.h>\n", "p/shelf/inner.h": "" },
    change: (p) => p.write("p/shelf/inner.h", "#define TEA 1\n"),
  },
  "the compiler behind a wrapper": {
    body: "set(seen ${CMAKE_C_STANDARD_DEFAULT})",
    files: { flags: "-std=c99" },
    prepare: (p) => p.write("bin/cc", `#!/bin/sh\nexec ${REAL_CC} $(cat '${p.top}/flags') "$@"\n`, 0o755),
    change: (p) => p.write("flags", "-std=c11"),
  },
  "what a tool says of its version": {
    body: "execute_process(COMMAND tool --version OUTPUT_VARIABLE seen)",
    files: { version: "1" },
    prepare: (p) => p.write("bin/tool", `#!/bin/sh\ncat '${p.top}/version'\n`, 0o755),
    change: (p) => p.write("version", "2"),
  },
  "what a check's program finds": {
    body: code`try_run(seen built SOURCE_FROM_CONTENT m.c [[#include <stdio.h>
      int main(int n, char **args) { return fgetc(fopen(args[1], "r")); }]] ARGS %{CMAKE_SOURCE_DIR}/state)`,
    files: { "p/state": "a" },
    change: (p) => p.write("p/state", "b"),
  },
  ...(isInstalled("git") && {
    "what git says": {
      body: "execute_process(COMMAND git rev-list --count HEAD OUTPUT_VARIABLE seen OUTPUT_STRIP_TRAILING_WHITESPACE)",
      prepare: (p) => (git(p, "init"), git(p, "commit", "--allow-empty", "-m", "one")),
      change: (p) => git(p, "commit", "--allow-empty", "-m", "two"),
    },
  }),
};

test.each(Object.entries(CHANGES))("a result is kept until a change in %s", (_, { body, files, prepare, change }) => {
  const p = project(body, files);
  prepare?.(p);
  const first = p.convert();
  expect(first).toMatchObject({ status: 0, wasKept: false });
  expect(p.convert()).toMatchObject({ stdout: first.stdout, wasKept: true });
  change(p);
  const after = p.convert();
  expect(after).toMatchObject({ status: 0, wasKept: false });
  expect(after.stdout).not.toBe(first.stdout);
});

test.each([
  ["the moment", "string(TIMESTAMP seen %s.%f)"],
  ["the moment, in a generator expression", 'set(seen "$<STRING:TIMESTAMP,%s.%f>")'],
  ["the machine's state", "cmake_host_system_information(RESULT seen QUERY HOSTNAME)"],
  ["a program", "execute_process(COMMAND cat a.c WORKING_DIRECTORY ${CMAKE_SOURCE_DIR} OUTPUT_QUIET)"],
  [
    "a check that leaves a file",
    code`include(CheckCSourceRuns)
    check_c_source_runs([[#include <stdio.h>
      int main(void) { return !fopen("left", "w"); }]] seen)`,
  ],
  [
    "a check whose flags cannot be followed",
    code`include(CheckIncludeFile)
    set(CMAKE_REQUIRED_FLAGS "-include stdio.h")
    check_include_file(stdlib.h seen)`,
  ],
  [
    "a link in the build folder",
    code`file(CREATE_LINK %{CMAKE_SOURCE_DIR}/a.c %{CMAKE_BINARY_DIR}/link SYMBOLIC)
    file(MD5 %{CMAKE_BINARY_DIR}/link seen)`,
  ],
])("a result that rests on %s is not kept", (_, body) => {
  const { convert } = project(body);
  expect(convert().status).toBe(0);
  expect(convert()).toMatchObject({ status: 0, wasKept: false });
});

test("a time that reads the same is no change", () => {
  const { convert } = project("string(TIMESTAMP seen %Z UTC)");
  convert();
  expect(convert().wasKept).toBe(true);
});

test("other options or another environment get a result of their own", () => {
  const { convert } = project("set(seen ${GIVEN}$ENV{AROUND})");
  convert();
  expect(convert(["--dry-run", "-DGIVEN=tea"]).stdout).toContain("SEEN=tea");
  expect(convert(["--dry-run"], { AROUND: "milk" }).stdout).toContain("SEEN=milk");
});

test("a kept result is written, checked, refused and reported like a fresh one", () => {
  const { top, convert, write } = project('message(WARNING "grün")\nmessage("printed")\nstring(ASCII 233 seen)');
  const report = (name: string) => JSON.parse(readFileSync(`${top}/${name}.json`, "utf8"));
  convert(["--dry-run", "--report", "../fresh.json"]);
  write("p/notes.txt", "nothing reads this");
  const again = convert(["--dry-run", "--report", "../kept.json"]);
  expect(again.wasKept).toBe(true);
  expect(again.stderr).toContain("printed\n");
  expect(report("kept")).toEqual(report("fresh"));

  expect(convert(["--check"])).toMatchObject({ status: 1, wasKept: true });
  expect(convert([])).toMatchObject({ status: 0, wasKept: true });
  expect(convert(["--check"], { CMAKE2MAKE_CACHE: "off" })).toMatchObject({ status: 0, wasKept: false });
  appendFileSync(`${top}/p/Makefile`, "# mine\n");
  expect(convert([])).toMatchObject({ status: 1, wasKept: true, stderr: expect.stringContaining("would-overwrite") });
});

test("a record is private, holds no value of the environment, and is passed over when damaged", () => {
  const { top, convert } = project("execute_process(COMMAND uname OUTPUT_QUIET)");
  const run = () => convert(["--dry-run"], { SECRET: "open sesame" });
  const first = run();
  const record = join(top, "cache/conversions", readdirSync(`${top}/cache/conversions`)[0]!);
  const text = readFileSync(record, "latin1");
  expect(statSync(record).mode & 0o077).toBe(0);
  expect(text).toContain("uname");
  expect(text).not.toContain("sesame");
  writeFileSync(record, text.replaceAll("SEEN", "SOON"), "latin1");
  expect(run()).toMatchObject({ stdout: first.stdout, wasKept: false });
});

test("a project inside the cache's folder is still watched", () => {
  const { top, convert, write } = project("include(x.cmake)", { "p/x.cmake": "" });
  convert(["--dry-run"], { CMAKE2MAKE_CACHE: top });
  write("p/x.cmake", "set(seen tea)");
  expect(convert(["--dry-run"], { CMAKE2MAKE_CACHE: top }).stdout).toContain("SEEN=tea");
});
