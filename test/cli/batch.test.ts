import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import type { BatchResult } from "../../src/index.js";
import { cli, snapshot } from "../harness/cli.js";
import { temporaryFolder, writeFiles } from "../harness/folders.js";

const GOOD = "cmake_minimum_required(VERSION 3.20)\nproject(p NONE)\nadd_custom_target(t)\n";
const THREE = { "in/a/CMakeLists.txt": GOOD, "in/b c/CMakeLists.txt": GOOD, "in/deep/d/CMakeLists.txt": GOOD };

const report = (path: string): BatchResult => JSON.parse(readFileSync(path, "utf8"));
const verdicts = ({ projects }: BatchResult) =>
  Object.fromEntries(projects.map(({ path, verdict }) => [path, verdict]));

test("finds top-level projects only, and each bad one fails alone", () => {
  const folder = temporaryFolder({
    "good/CMakeLists.txt": `${GOOD}add_subdirectory(sub)\n`,
    "good/sub/CMakeLists.txt": "",
    "old-build/CMakeCache.txt": "",
    "old-build/CMakeFiles/cmake.check_cache": "",
    "old-build/_deps/x/CMakeLists.txt": GOOD,
    "broken/CMakeLists.txt": `${GOOD}frobnicate()\n`,
    "broken2/CMakeLists.txt": `${GOOD}frobnicate()\n`,
    "crashing/CMakeLists.txt": `${GOOD}execute_process(COMMAND sh -c "kill -KILL $PPID")\n`,
    "empty/CMakeLists.txt": "",
  });
  expect(cli(folder, ["batch", ".", "-j2", "--report", "r.json"]).status).toBe(1);
  const result = report(`${folder}/r.json`);
  expect(verdicts(result)).toEqual({
    broken: "failed",
    broken2: "failed",
    crashing: "crashed",
    empty: "failed",
    good: "written",
  });
  expect(result.causes.map(({ id, projects }) => [id, projects])).toEqual([
    ["unknown-command", ["broken", "broken2"]],
    ["crashed", ["crashing"]],
    ["empty-project", ["empty"]],
  ]);
});

test("ends a project at --timeout", () => {
  const folder = temporaryFolder({ "endless/CMakeLists.txt": `${GOOD}execute_process(COMMAND sleep 600)\n` });
  const { status, stdout } = cli(folder, ["batch", ".", "--timeout", "0.5"]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^endless +timed out /m);
});

test("--out converts copies, and a dry run's one patch is the conversion in place", () => {
  const folder = temporaryFolder(THREE);
  const before = snapshot(`${folder}/in`);
  expect(cli(folder, ["batch", "in", "--out", "out"]).status).toBe(0);
  const { bytes } = cli(folder, ["batch", "in", "--dry-run"]);
  expect(snapshot(`${folder}/in`)).toEqual(before);
  execFileSync("git", ["apply"], { cwd: folder, input: bytes, stdio: "pipe" });
  expect(snapshot(`${folder}/in`)).toEqual(snapshot(`${folder}/out`));
  expect(Object.keys(snapshot(`${folder}/out`))).toContain("deep/d/Makefile");
  expect(cli(folder, ["batch", "in", "--out", "in"]).status).toBe(2);
});

test("shards split the projects, and their reports merge", () => {
  const folder = temporaryFolder(THREE);
  for (const index of [1, 2]) cli(folder, ["batch", "in", "--shard", `${index}/2`, "--report", `${index}.json`]);
  expect(Object.keys(verdicts(report(`${folder}/2.json`)))).toEqual(["in/b c"]);
  expect(cli(folder, ["batch", "--merge", "1.json", "2.json", "--report", "all.json"]).status).toBe(0);
  expect(verdicts(report(`${folder}/all.json`))).toEqual({
    "in/a": "written",
    "in/b c": "written",
    "in/deep/d": "written",
  });
  expect(cli(folder, ["batch", "--merge", "1.json"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("lack shard 2 of 2"),
  });

  writeFiles(folder, { "future.json": JSON.stringify({ ...report(`${folder}/1.json`), schemaVersion: 2 }) });
  expect(cli(folder, ["batch", "--merge", "future.json"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("version 2"),
  });
});

test("--state takes neither another batch's file nor a user's", () => {
  const folder = temporaryFolder({ "a/CMakeLists.txt": GOOD, "notes.txt": "mine" });
  cli(folder, ["batch", ".", "--state", "state"]);
  expect(cli(folder, ["batch", ".", "--state", "state", "--resume", "-DX=1"]).stderr).toContain("[bad-state]");
  expect(cli(folder, ["batch", ".", "--state", "notes.txt"]).stderr).toContain("[bad-state]");
  expect(readFileSync(`${folder}/notes.txt`, "utf8")).toBe("mine");
});
