import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { planChanges, type WantedFile } from "../../../src/jobs/changes/change-set.js";
import { makePatch } from "../../../src/jobs/changes/patch.js";
import { writeChanges } from "../../../src/jobs/changes/write-changes.js";
import { fromUnicode, toBuffer } from "../../../src/support/bytes.js";
import { SystemHost } from "../../../src/support/system/system-host.js";
import { isInstalled, snapshot } from "../../harness/cli.js";
import { type Files, temporaryFolder } from "../../harness/folders.js";

const host = new SystemHost();

/** Applies the patch in one copy and writes the changes in another. `below` puts the project inside a repository. */
async function bothWays(tool: string[], before: Files, after: WantedFile[], below = "") {
  const [patched, written] = [temporaryFolder(before), temporaryFolder(before)];
  if (below) execFileSync("git", ["init", "-q"], { cwd: patched });
  const plan = (folder: string) =>
    planChanges(
      host,
      after.map((file) => ({ ...file, path: `${folder}/${fromUnicode(file.path)}` })),
    );
  const { text, root } = makePatch(host, plan(patched), patched + below);
  if (text) execFileSync(tool[0]!, tool.slice(1), { cwd: root, input: toBuffer(text), stdio: "pipe" });
  await writeChanges(host, plan(written));
  expect(snapshot(patched)).toEqual(snapshot(written));
  return { root: root.slice(patched.length), result: snapshot(patched) };
}

describe.each([[["git", "apply"]], [["patch", "-p1"]]])("%s", (tool) => {
  const it = test.skipIf(!isInstalled(tool[0]!));

  it("creates, changes and removes files, with their modes", async () => {
    const before = { old: "gone\n", blank: "", "run.sh": "x\n", tool: "#!/bin/sh\n", emptied: "x\n", filled: "" };
    const { result } = await bothWays(tool, before, [
      { path: "old", content: undefined },
      { path: "blank", content: undefined },
      { path: "run.sh", content: "x\n", mode: 0o755 },
      { path: "tool", content: "data\n", mode: 0o644 },
      { path: "emptied", content: "" },
      { path: "filled", content: "x" },
      { path: "deep/new.sh", content: "#!/bin/sh\n", mode: 0o755 },
      { path: "deep/empty", content: "" },
    ]);
    expect(result).toMatchObject({ "run.sh": "xx\n", tool: "-data\n", "deep/empty": "-" });
    expect(result).not.toHaveProperty("old");
  });

  it("keeps CRLF, Latin-1 and a missing last line end", async () => {
    const before = { a: toBuffer("caf\xe9\r\n-- two\r\nthree"), b: "one\n" };
    await bothWays(tool, before, [
      { path: "a", content: "cr\xeape\r\n++ two\r\nthree\r\n" },
      { path: "b", content: "one" },
      { path: "c", content: "new\r\nfile\r\n" },
    ]);
  });

  it("takes awkward names", async () => {
    const names = ["with space", "größe/maß", 'quo"te', "back\\slash", "tab\there", "$#%:,()'", "-dash"];
    const before = Object.fromEntries(names.map((name) => [name, "old\n"]));
    const after = names.flatMap((name) => [name, `${name}.new`]).map((path) => ({ path, content: "new\n" }));
    await bothWays(tool, before, after);
  });

  it("replaces a file whole where little of it stays", async () => {
    const lines = (word: string) => Array.from({ length: 1500 }, (_, at) => `${word} ${at}\n`).join("");
    await bothWays(tool, { big: lines("old") }, [{ path: "big", content: lines("new") }]);
  });

  it("applies in a subfolder of a repository", async () => {
    const plain = await bothWays(
      tool,
      { "sub/a": "1\n" },
      [
        { path: "sub/a", content: "2\n" },
        { path: "sub/b c", content: "3\n" },
      ],
      "/sub",
    );
    expect(plain.root).toBe("/sub");
    const withMode = await bothWays(tool, { "sub/a": "1\n" }, [{ path: "sub/b", content: "3\n", mode: 0o755 }], "/sub");
    expect(withMode.root).toBe("");
  });

  it("turns any lines into any others", async () => {
    const piece = fc.constantFrom(
      "a",
      "b",
      "\n",
      "\n",
      "\r\n",
      "\r",
      "\xe9",
      "--- ",
      "+++ ",
      "@@",
      "\\",
      " ",
      "\f",
      "\x85",
    );
    const content = fc.array(piece, { maxLength: 30 }).map((pieces) => pieces.join(""));
    const pairs = fc.sample(fc.tuple(content, content), { seed: 1, numRuns: 200 });
    const before = Object.fromEntries(pairs.map(([old], at) => [`f${at}`, toBuffer(old)]));
    await bothWays(
      tool,
      before,
      pairs.map(([, content], at) => ({ path: `f${at}`, content })),
    );
  });
});
