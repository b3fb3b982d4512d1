import type { Word } from "../../../src/ir/commands.js";
import { showText } from "../../../src/ir/text.js";
import { evaluate } from "../../harness/evaluate.js";
import type { Files } from "../../harness/folders.js";

/** The graph of a project whose CMakeLists.txt goes on with `code`, and which has a source main.c. */
export function resolve(code: string, files: Files = {}, { version = "3.25", languages = "C" } = {}) {
  const listfile = `cmake_minimum_required(VERSION ${version})\nproject(p ${languages})\n${code}\n`;
  const result = evaluate({ "CMakeLists.txt": listfile, "main.c": "int main(void) { return 0; }\n", ...files });
  return { ...result.graph(), diagnostics: result.diagnostics, folder: result.folder };
}

/** For a project that compiles nothing, which is quicker. */
export function resolvePlain(code: string, files: Files = {}, version = "3.25") {
  return resolve(code, files, { version, languages: "NONE" });
}

/** Shell source stands in braces. */
export function showWords(words: readonly Word[]) {
  return words.map((word) => (typeof word === "string" ? showText(word) : `{${showText(word.shell)}}`));
}
