import { spawnSync } from "node:child_process";
import { expect } from "vitest";
import { runScript, type ScriptOptions } from "../../src/jobs/script/run.js";
import { type Files, temporaryFolder } from "./folders.js";
import { REFERENCE_CMAKE } from "./reference-cmake.js";

/** show(a b) prints each variable, and tells an unset one from an empty one. */
const PRELUDE = `cmake_minimum_required(VERSION 3.25)
function(show)
  foreach(name_ IN LISTS ARGN)
    if(DEFINED \${name_})
      message(STATUS "\${name_}=<\${\${name_}}>")
    else()
      message(STATUS "\${name_} is unset")
    endif()
  endforeach()
endfunction()
`;

/** Tests write %{x} for ${x}, which a JavaScript template would take for its own. */
export function cmakeCode(strings: TemplateStringsArray) {
  return strings.raw.join("").replace(/%(ENV|CACHE)?\{/g, "$$$1{");
}

/** Runs the text as a whole script. */
export function script(text: string | Buffer, options: Partial<ScriptOptions> = {}, files: Files = {}) {
  const folder = temporaryFolder({ ...files, "test.cmake": text });
  const printed = { stdout: "", stderr: "" };
  const result = runScript({ file: "test.cmake", cwd: folder, print: (to, text) => (printed[to] += text), ...options });
  const error = result.diagnostics.find(({ severity }) => severity === "error");
  return { ...result, folder, error, stdout: printed.stdout.replaceAll(folder, "<here>"), stderr: printed.stderr };
}

function reference(text: string, files: Files) {
  const folder = temporaryFolder({ ...files, "test.cmake": text });
  const done = spawnSync(REFERENCE_CMAKE, ["-P", "test.cmake"], { cwd: folder, encoding: "latin1" });
  return { ...done, stdout: done.stdout.replaceAll(folder, "<here>") };
}

/** The code succeeds under real CMake and prints something, and prints the same here. */
export function expectSameOutput(code: string, files: Files = {}) {
  const real = reference(PRELUDE + code, files);
  expect(real.status, real.stderr).toBe(0);
  expect(real.stdout).not.toBe("");
  const ours = script(PRELUDE + code, {}, files);
  expect(ours.error?.message).toBeUndefined();
  expect(ours.stdout).toBe(real.stdout);
}

/** Real CMake refuses the code, and so do we, with this in the message. */
export function expectBothRefuse(code: string, message: string) {
  expect(reference(PRELUDE + code, {}).status).toBe(1);
  expect(script(PRELUDE + code).error?.message).toContain(message);
}
