import { execFileSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { createRequire } from "node:module";
import { temporaryFolder } from "./folders.js";

const locate = createRequire(import.meta.url)("cmake-runtime");

function program(name: string): string {
  const path = locate(name);
  // The package ships its programs without the executable bit.
  chmodSync(path, 0o755);
  return path;
}

/** The real CMake that tests compare against. */
export const REFERENCE_CMAKE = program("cmake");
export const REFERENCE_CTEST = program("ctest");

/** Configures with real CMake; `make` builds, and answers with what it printed. */
export function configure(source: string, ...args: string[]) {
  const build = temporaryFolder();
  execFileSync(REFERENCE_CMAKE, ["-S", source, "-B", build, "-G", "Unix Makefiles", ...args], { stdio: "pipe" });
  return {
    build,
    make: (...goals: string[]) => execFileSync("make", ["-j2", ...goals], { cwd: build, encoding: "utf8" }),
  };
}
