import { execFileSync } from "node:child_process";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { CLI, cli } from "../harness/cli.js";
import { temporaryFolder } from "../harness/folders.js";

test("V8 accepts the stored bytecode", () => {
  const load = `const read = require("fs").readFileSync;
    const cachedData = read("command-line.bytecode");
    new (require("vm").Script)(read("command-line.cjs", "latin1"), { cachedData }).cachedDataRejected`;
  expect(execFileSync(process.execPath, ["-p", load], { cwd: dirname(CLI), encoding: "utf8" })).toBe("false\n");
});

test("the compiler that was asked ahead does not speak for the one that the project sets up", () => {
  const folder = temporaryFolder({
    "CMakeLists.txt": `cmake_minimum_required(VERSION 3.25)
      set(ENV{CPATH} \${CMAKE_SOURCE_DIR}/shelf)
      project(p C)
      message("searches \${CMAKE_C_IMPLICIT_INCLUDE_DIRECTORIES}")`,
    "shelf/tea.h": "",
  });
  expect(cli(folder, []).stderr).toMatch(/searches \S*shelf;/);
});
