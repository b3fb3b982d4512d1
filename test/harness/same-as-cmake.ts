import { spawnSync } from "node:child_process";
import { expect } from "vitest";
import { evaluate } from "./evaluate.js";
import { type Files, temporaryFolder } from "./folders.js";
import { REFERENCE_CMAKE } from "./reference-cmake.js";

const SHOW = `macro(show)
  foreach(_name \${ARGN})
    message("> \${_name}=\${\${_name}}")
  endforeach()
endmacro()`;

interface Options {
  readonly languages?: string;
  readonly definitions?: Record<string, string>;
}

/** A project around `code`, in which show(NAME...) prints variables and ${S} is the source folder. */
export function projectAround(code: string, files: Files = {}, languages = "NONE"): Files {
  const head = `cmake_minimum_required(VERSION 3.28)\nproject(Sample VERSION 1.2.3 LANGUAGES ${languages})`;
  return { ...files, "CMakeLists.txt": `${head}\nset(S \${CMAKE_SOURCE_DIR})\n${SHOW}\n${code}\n` };
}

/** Expects real CMake to show what we show, and gives those lines. */
export function showsAsCMake(code: string, files: Files = {}, { languages, definitions = {} }: Options = {}) {
  const pairs = Object.entries(definitions);
  const ours = evaluate(projectAround(code, files, languages), {
    definitions: pairs.map(([name, value]) => ({ name, value })),
  });
  const build = temporaryFolder();
  const args = ["-S", ours.folder, "-B", build, ...pairs.map(([name, value]) => `-D${name}=${value}`)];
  const real = spawnSync(REFERENCE_CMAKE, args, { encoding: "latin1" });
  expect(real.status, real.stderr).toBe(0);
  const shown = (text: string, buildFolder: string) =>
    (text.match(/^> .*/gm) ?? []).map((line) =>
      line.slice(2).replaceAll(buildFolder, "<build>").replaceAll(ours.folder, "<source>"),
    );
  const lines = shown(ours.printed.stderr, ours.workspace.roots.build);
  expect(lines).toEqual(shown(real.stderr, build));
  expect(lines).not.toEqual([]);
  return lines;
}
