import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as library from "../src/index.js";
import { temporaryFolder } from "./harness/folders.js";

const PROJECT = `cmake_minimum_required(VERSION 3.20)
project(größe NONE)
message(STATUS "\${WORD}")
add_custom_target(greet)
`;

test("exports what the docs list, and no more", () => {
  const table = readFileSync("docs/command-line.md", "utf8").split("| Export")[1]!;
  const listed = [...table.matchAll(/^\| (`.*?) \|/gm)].flatMap(([, cell]) => cell!.match(/(?<=`)\w+(?=[`(])/g)!);
  expect(Object.keys(library).sort()).toEqual(listed.sort());
});

test("takes and gives ordinary strings and plain data", async () => {
  const source = `${temporaryFolder({ "日本/CMakeLists.txt": PROJECT })}/日本`;
  const printed: string[] = [];
  const result = await library.convert({
    source,
    definitions: { WORD: "é😀" },
    onPrint: (_stream, text) => printed.push(text),
  });
  expect(result).toMatchObject({ ok: true, source, project: { name: "größe" }, changes: [{ path: "Makefile" }] });
  expect(printed).toEqual(["-- é😀\n"]);
  expect(JSON.parse(JSON.stringify(result))).toStrictEqual(result);
});

test("throws for wrong options, and never for a fault of the project", async () => {
  const source = temporaryFolder({ "CMakeLists.txt": "if(\n" });
  await expect(library.convert({ source, flat: true })).rejects.toThrow(library.UsageError);
  expect(await library.convert({ source })).toMatchObject({ ok: false, diagnostics: [{ id: "syntax" }] });
});
