import { expect, test } from "vitest";
import { cli } from "../harness/cli.js";
import { temporaryFolder } from "../harness/folders.js";

test("V8 accepts the stored bytecode of all that a conversion loads", () => {
  const folder = temporaryFolder({
    "CMakeLists.txt": "cmake_minimum_required(VERSION 3.25)\nproject(p NONE)",
    "watch.cjs": `const vm = require("vm");
      vm.Script = class extends vm.Script {
        constructor(...args) { super(...args); console.error("rejected:" + this.cachedDataRejected); }
      };`,
  });
  const { stderr } = cli(folder, [], { NODE_OPTIONS: "--require ./watch.cjs" });
  expect(stderr).toContain("rejected:false");
  expect(stderr).not.toContain("rejected:true");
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
