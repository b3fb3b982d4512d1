import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { convert } from "../../src/index.js";
import { type Files, temporaryFolder } from "../harness/folders.js";
import { REFERENCE_CMAKE } from "../harness/reference-cmake.js";

export function run(folder: string, [program, ...args]: string[], env: NodeJS.ProcessEnv = {}) {
  const done = spawnSync(program!, args, { cwd: folder, encoding: "utf8", env: { PATH: process.env.PATH, ...env } });
  return { passes: done.status === 0, output: done.stdout + done.stderr };
}

/** A project that is converted, and can be configured by real CMake too. Its make finds no cmake that works. */
export async function convertProject(files: Files) {
  const source = temporaryFolder(files);
  const conversion = await convert({ source });
  expect(conversion.diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  const stubs = join(temporaryFolder(), "bin");
  mkdirSync(stubs);
  for (const name of ["cmake", "ctest"]) writeFileSync(join(stubs, name), "#!/bin/sh\nexit 99\n", { mode: 0o755 });
  return {
    source,
    conversion,
    make: (args: string[], env: NodeJS.ProcessEnv = {}) =>
      run(source, ["make", ...args], { PATH: `${stubs}:${process.env.PATH}`, ...env }),
    /** Gives the build folder. */
    buildWithCMake() {
      const build = temporaryFolder();
      for (const args of [
        ["-S", source],
        ["--build", "."],
      ]) {
        const { passes, output } = run(build, [REFERENCE_CMAKE, ...args]);
        expect(passes, output).toBe(true);
      }
      return build;
    },
  };
}
