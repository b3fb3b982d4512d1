import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { convert, type ConvertOptions } from "../../../src/jobs/convert.js";
import { type Files, temporaryFolder } from "../../harness/folders.js";

/** `$S` and `$B` stand for the current source and binary folders, to keep the cases short. */
export function expand(text: string) {
  return text.replace(/\$([SB])\b/g, (_, kind) => `\${CMAKE_CURRENT_${kind === "S" ? "SOURCE" : "BINARY"}_DIR}`);
}

export function header(language: string, version = "3.10") {
  return `cmake_minimum_required(VERSION ${version})\nproject(demo ${language})\n`;
}

/** Converts in place, and checks that converting again would change nothing. */
export async function rewrite(files: Files, options: ConvertOptions = {}) {
  const expanded = Object.entries(files).map(([name, text]) => [
    name,
    typeof text === "string" && !name.endsWith(".sh") ? expand(text) : text,
  ]);
  const source = temporaryFolder(Object.fromEntries(expanded));
  const { ok, diagnostics } = await convert({ source, to: "cmake", ...options });
  expect(ok, JSON.stringify(diagnostics)).toBe(true);
  expect((await convert({ source, to: "cmake", ...options, mode: "check" })).changes).toEqual([]);
  const read = (name = "CMakeLists.txt") => readFileSync(join(source, name), "latin1");
  const leftOut = diagnostics.filter(({ id }) => id === "rewrite-left-out").map(({ message }) => message);
  return { source, read, diagnostics, leftOut };
}
