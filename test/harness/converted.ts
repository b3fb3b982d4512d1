import { spawnSync } from "node:child_process";
import { appendFileSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { convert, type ConvertOptions } from "../../src/index.js";
import { type Files, temporaryFolder } from "./folders.js";

export const C_PROJECT = "cmake_minimum_required(VERSION 3.20)\nproject(sample C)\n";
export const MAIN = "int main(void) { return 0; }\n";

/** Converts a project in a temporary folder, and runs make on it. */
export async function converted(files: Files, options: ConvertOptions = {}) {
  const top = temporaryFolder(files);
  const folder = join(top, options.source ?? "");
  const conversion = await convert({ ...options, source: folder });
  expect(conversion.diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  const tryMake = (...args: string[]) => {
    const done = spawnSync("make", ["--no-print-directory", ...args], { cwd: folder, encoding: "latin1" });
    return { status: done.status, output: done.stdout + done.stderr };
  };
  const make = (...args: string[]) => {
    const { status, output } = tryMake(...args);
    expect(status, output).toBe(0);
    return output;
  };
  return {
    top,
    folder,
    conversion,
    make,
    tryMake,
    /** The steps that a quiet make announces, such as "CC main.c", sorted. */
    steps: (...args: string[]) =>
      [...make(...args).matchAll(/^ {2}([A-Z]+) +(.+)$/gm)].map(([, label, name]) => `${label} ${name}`).sort(),
    read: (name: string) => readFileSync(join(folder, name), "latin1"),
    append: (name: string, text = "\n") => {
      // File times move in ticks of a few milliseconds, and the edit must fall in a later one than the build.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
      appendFileSync(join(folder, name), text);
    },
    run: (program: string) => spawnSync(join(folder, program), { encoding: "latin1" }),
    /** Every file below the folder, with the time of its last change. */
    times: () =>
      Object.fromEntries(
        readdirSync(top, { recursive: true, encoding: "utf8" }).map((name) => [
          name,
          statSync(join(top, name)).mtimeMs,
        ]),
      ),
  };
}
