import { execSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { digestOf, readManifest, readMark } from "../../../src/backends/make/index.js";
import { C_PROJECT, converted, MAIN } from "../../harness/converted.js";
import { writeFiles } from "../../harness/folders.js";

const project = () =>
  converted({
    "CMakeLists.txt": `${C_PROJECT}
      configure_file(made.c.in sub/made.c)
      # What the user runs.
      add_executable(app main.c \${CMAKE_BINARY_DIR}/sub/made.c)
      target_compile_definitions(app PRIVATE [[TEXT="a \\\\ b"]])
      add_custom_command(OUTPUT \${CMAKE_SOURCE_DIR}/kept.txt COMMAND touch \${CMAKE_SOURCE_DIR}/kept.txt)
      add_custom_target(kept ALL DEPENDS kept.txt)`,
    "main.c": MAIN,
    "made.c.in": "int made_@PROJECT_NAME@;\n",
    "docs/app": "a file of the user's\n",
  });

test("clean spares the source tree, and distclean removes the build folder unless it holds something else", async () => {
  const { make, folder } = await project();
  make();
  make("clean");
  expect(["kept.txt", "build/sub/made.c", "build/app"].map((name) => existsSync(join(folder, name)))).toEqual([
    true,
    true,
    false,
  ]);
  make("distclean");
  expect(existsSync(join(folder, "build"))).toBe(false);
  make();
  writeFiles(folder, { "build/notes": "" });
  make("distclean");
  expect(readdirSync(join(folder, "build"))).toEqual(["notes"]);
});

test("an odd BUILD_DIR never costs a file", async () => {
  const { tryMake, times, folder } = await project();
  const before = times();
  for (const odd of ["", ".", "./", "/", folder, "docs/..", "two words"]) {
    expect(tryMake("distclean", `BUILD_DIR=${odd}`).output).toContain("BUILD_DIR must name a folder of its own");
  }
  expect(tryMake("distclean", "BUILD_DIR=docs").status).toBe(0);
  expect(times()).toEqual(before);
});

test("BUILD_DIR may lie anywhere", async () => {
  const { steps, run, folder } = await project();
  for (const place of ["./out/", "docs/../other", join(folder, "absolute")]) {
    expect(steps(`BUILD_DIR=${place}`)).toContainEqual(expect.stringMatching(/^LINK/));
    expect(steps(`BUILD_DIR=${place}`)).toEqual([]);
  }
  expect(["out", "other", "absolute"].map((name) => run(`${name}/app`).status)).toEqual([0, 0, 0]);
});

test("compile_commands.json holds commands that run, with the user's flags", async () => {
  const { make, read } = await project();
  make("CFLAGS=-O1");
  make("compile_commands.json", "CFLAGS=-O1");
  const entries = JSON.parse(read("compile_commands.json"));
  expect(entries.map(({ file }) => file)).toEqual(["main.c", "build/sub/made.c"]);
  expect(entries[0].command).toMatch(/ -DTEXT='"a \\\\ b"' +-O1 /);
  expect(execSync(`${entries[0].command} && echo compiled`, { cwd: entries[0].directory, encoding: "utf8" })).toBe(
    "compiled\n",
  );
});

test("a project that copies compile_commands.json gets one, and its own compiler", async () => {
  const { make, read, folder } = await converted({
    "CMakeLists.txt": `set(CMAKE_C_COMPILER \${CMAKE_SOURCE_DIR}/own-cc)\n${C_PROJECT}
      add_executable(app main.c)
      add_custom_target(share ALL COMMAND cp \${CMAKE_BINARY_DIR}/compile_commands.json \${CMAKE_SOURCE_DIR}/shared.json)`,
    "main.c": MAIN,
    "own-cc": '#!/bin/sh\nexec cc "$@"\n',
  });
  make("-j2");
  expect(JSON.parse(read("shared.json"))).toMatchObject([{ command: expect.stringContaining(`${folder}'/own-cc`) }]);
});

test("help names the targets, and the Makefile keeps the comment above one", async () => {
  const { make, read } = await project();
  expect(make("help")).toContain("Targets:  app kept");
  expect(read("Makefile")).toContain("# app: What the user runs.\n");
});

test("the mark and the checksums tell our own output from edited output", async () => {
  const { read } = await project();
  expect(readMark(read("Makefile"))).toEqual({ isUnedited: true });
  expect(readMark(`${read("Makefile")}extra:\n`)).toEqual({ isUnedited: false });
  expect(readMark("all:\n")).toBeUndefined();
  const script = read("make-support/configure.awk");
  expect(readManifest(read("make-support/.checksums"))).toEqual([{ name: "configure.awk", digest: digestOf(script) }]);
});

test("a mark of format 1 stays readable", () => {
  const stored =
    "# Converted from CMakeLists.txt by cmake2make (mark 1:4558afc4252dcdba). This file is yours to edit.\nall:\n";
  expect(readMark(stored)).toEqual({ isUnedited: true });
});

test("targets named like our goals and variables stay apart from them", async () => {
  const names = ["install", "FORCE", "B", "configured", "main.c", "check", "Makefile"];
  const { make, run, steps } = await converted({
    "CMakeLists.txt": `cmake_minimum_required(VERSION 2.8)\nproject(sample C)\n${names.map((name) => `add_executable(${name} main.c)`).join("\n")}`,
    "main.c": MAIN,
  });
  expect(steps("target-install")).toEqual(["CC main.c", "LINK build/install"]);
  make();
  expect(names.map((name) => run(`build/${name}`).status)).toEqual(names.map(() => 0));
  expect(steps()).toEqual([]);
});
