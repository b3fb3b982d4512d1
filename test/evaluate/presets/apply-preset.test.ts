import { expect, test } from "vitest";
import { applyPreset } from "../../../src/evaluate/presets/apply-preset.js";
import { SystemHost } from "../../../src/support/system/system-host.js";
import { temporaryFolder } from "../../harness/folders.js";

const file = (configurePresets: object[], more = {}) => JSON.stringify({ version: 7, configurePresets, ...more });

function apply(name: string, files: Record<string, string>) {
  const folder = temporaryFolder(files);
  const host = new SystemHost(new Map(Object.entries({ OUTER: "outer", DROPPED: "x" })));
  return { folder, ...applyPreset(host, folder, name) };
}

test("inherits across files, and fills macros", () => {
  const { folder, definitions, environment } = apply("mine", {
    "more/base.json": file([
      {
        name: "first",
        hidden: true,
        toolchainFile: "cross.cmake",
        cacheVariables: { A: "first", GONE: "1", FLAG: true },
      },
      {
        name: "second",
        hidden: true,
        cacheVariables: { A: "second", B: { type: "PATH", value: "${sourceDir}/$env{INNER}" } },
      },
    ]),
    "CMakePresets.json": file([], { include: ["more/base.json"] }),
    "CMakeUserPresets.json": file([
      {
        name: "mine",
        inherits: ["first", "second"],
        cacheVariables: { GONE: null },
        environment: { INNER: "$env{OUTER}-${presetName}", OUTER: "$penv{OUTER}2", DROPPED: null },
        condition: { type: "not", condition: { type: "inList", string: "${dollar}", list: ["a"] } },
      },
    ]),
  });
  expect(definitions.map(({ name, type, value }) => `${name}:${type}=${value}`).sort()).toEqual([
    "A:UNINITIALIZED=first",
    `B:PATH=${folder}/outer2-mine`,
    `CMAKE_TOOLCHAIN_FILE:FILEPATH=${folder}/cross.cmake`,
    "FLAG:BOOL=TRUE",
  ]);
  expect(Object.fromEntries(environment)).toEqual({ OUTER: "outer2", INNER: "outer2-mine" });
});

test.each([
  [file([{ name: "other" }]), 'there is no configure preset "p"'],
  [file([{ name: "p", hidden: true }]), "is hidden"],
  [file([{ name: "p", inherits: "p" }]), "inherits from itself"],
  [file([{ name: "p" }, { name: "p" }]), "is defined twice"],
  [file([{ name: "p", condition: { type: "equals", lhs: "${hostSystemName}", rhs: "Windows" } }]), "is switched off"],
  [file([{ name: "p", environment: { A: "$env{B}", B: "$env{A}" } }]), "by itself"],
  [file([{ name: "p", cacheVariables: { A: "${nonsense}" } }]), "${nonsense} cannot be used here"],
  [file([], { include: ["CMakePresets.json"] }), "includes itself"],
  ["{ version: 3 }", "not valid JSON"],
])("refuses %s", (text, message) => {
  expect(() => apply("p", { "CMakePresets.json": text })).toThrow(message);
});
