import { execSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { evaluate } from "../harness/evaluate.js";
import { type Files, temporaryFolder, writeFiles } from "../harness/folders.js";
import { CountingHost, START } from "./support.js";

/** A machine with two include folders and a library folder, on which the same check is made again and again. */
function machine(check: string, files: Files = {}) {
  const root = temporaryFolder({ "first/.keep": "", "second/.keep": "", "lib/.keep": "", ...files });
  const code = `${START}include(CheckSymbolExists)\ninclude(CheckLibraryExists)
    set(CMAKE_REQUIRED_INCLUDES ${root}/first ${root}/second)\n${check.replace("ROOT", root)}`;
  const ask = (environment: Record<string, string> = {}) => {
    const host = new CountingHost({ CMAKE2MAKE_CACHE: `${root}/cache`, ...environment });
    return `${evaluate(code, { host }).variable("RESULT") ? "yes" : "no"}, ${host.commands > 0 ? "asked" : "recalled"}`;
  };
  return { root, ask };
}

const TEA = "check_symbol_exists(TEA tea/pot.h RESULT)";

test("an answer is recalled until a header appears, changes or is hidden by another", () => {
  const { root, ask } = machine(TEA, { "second/tea/pot.h": "#include <tea/cup.h>\n" });
  expect([ask(), ask()]).toEqual(["no, asked", "no, recalled"]);
  writeFiles(root, { "second/tea/cup.h": "#define TEA\n" });
  expect([ask(), ask()]).toEqual(["yes, asked", "yes, recalled"]);
  writeFiles(root, { "second/tea/pot.h": "#if __has_include(<leaf.h>)\n#define TEA\n#endif\n" });
  expect(ask()).toBe("no, asked");
  writeFiles(root, { "second/leaf.h": "" });
  expect(ask()).toBe("yes, asked");
  writeFiles(root, { "first/tea/pot.h": "" });
  expect(ask()).toBe("no, asked");
});

test("an answer is recalled until a library appears or changes", () => {
  const { root, ask } = machine("check_library_exists(tea brew ROOT/lib RESULT)");
  const install = (code: string) =>
    execSync("cc -x c -c - -o tea.o && ar rc lib/libtea.a tea.o", { cwd: root, input: code });
  expect([ask(), ask()]).toEqual(["no, asked", "no, recalled"]);
  install("char brew(void) { return 0; }");
  expect([ask(), ask()]).toEqual(["yes, asked", "yes, recalled"]);
  install("char pour(void) { return 0; }");
  expect(ask()).toBe("no, asked");
});

test("another compiler under the same name, or other flags, are asked anew", () => {
  const { root, ask } = machine(TEA, { "first/tea/pot.h": "", cc: '#!/bin/sh\nexec cc "$@"' });
  const CC = `${root}/cc`;
  expect([ask({ CC }), ask({ CC })]).toEqual(["no, asked", "no, recalled"]);
  expect(ask({ CC, CFLAGS: "-DTEA" })).toBe("yes, asked");
  writeFiles(root, { cc: '#!/bin/sh\nexec cc -DTEA "$@"' });
  expect(ask({ CC })).toBe("yes, asked");
});

test("a damaged, unwritable or switched-off cache only costs time", () => {
  const { root, ask } = machine(TEA, { "first/tea/pot.h": "#define TEA" });
  ask();
  const entries = readdirSync(`${root}/cache`, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  for (const entry of entries) writeFileSync(`${entry.parentPath}/${entry.name}`, '0\n{"answer":');
  expect([ask(), ask()]).toEqual(["yes, asked", "yes, recalled"]);
  expect(ask({ CMAKE2MAKE_CACHE: "off" })).toBe("yes, asked");
  expect(ask({ CMAKE2MAKE_CACHE: `${root}/lib/.keep/below` })).toBe("yes, asked");
});
