import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { CLI, cli, snapshot } from "../harness/cli.js";
import { temporaryFolder } from "../harness/folders.js";

const PATIENTLY = { timeout: 60_000, interval: 50 };
const START = "cmake_minimum_required(VERSION 3.20)\nproject(p NONE)\nadd_custom_target(t)\n";

test.each(["SIGINT", "SIGTERM", "SIGKILL"] as const)(
  "%s in an endless evaluation leaves no scratch folder",
  async (signal) => {
    const folder = temporaryFolder({
      "CMakeLists.txt": `${START}message(looping)\nwhile(1)\nexecute_process(COMMAND sleep 0.1)\nendwhile()\n`,
    });
    const scratch = temporaryFolder();
    const child = spawn(process.execPath, [CLI], { cwd: folder, env: { ...process.env, TMPDIR: scratch } });
    await once(child.stderr, "data");
    expect(readdirSync(scratch)).not.toEqual([]);
    child.kill(signal);
    expect(await once(child, "exit")).toEqual([null, signal]);
    await vi.waitFor(() => expect(readdirSync(scratch)).toEqual([]), PATIENTLY);
    expect(readdirSync(folder)).toEqual(["CMakeLists.txt"]);
  },
);

test("Ctrl-C between two files takes effect after the last", () => {
  const files = { "CMakeLists.txt": `${START}configure_file(a.in a)\n`, "a.in": "@PROJECT_NAME@\n" };
  const [interrupted, whole] = [temporaryFolder(files), temporaryFolder(files)];
  const hook = temporaryFolder({
    "hook.cjs": `const fs = require("node:fs"), rename = fs.renameSync;
      fs.renameSync = (from, to) => (rename(from, to), /Makefile$/.test(to) && process.kill(process.pid, "SIGINT"));
      require("node:module").syncBuiltinESMExports();`,
  });
  const run = spawnSync(process.execPath, ["--require", `${hook}/hook.cjs`, CLI], { cwd: interrupted });
  expect(run.signal).toBe("SIGINT");
  cli(whole, []);
  expect(Object.keys(snapshot(whole))).toContain("make-support");
  expect(snapshot(interrupted)).toEqual(snapshot(whole));
});

test("an interrupted batch goes on with --resume", async () => {
  const gate = temporaryFolder();
  const waits = `${START}while(NOT EXISTS "${gate}/open")\nexecute_process(COMMAND sleep 0.1)\nendwhile()\n`;
  const folder = temporaryFolder({ "a/CMakeLists.txt": START, "b/CMakeLists.txt": waits, "c/CMakeLists.txt": START });
  const env = { XDG_STATE_HOME: temporaryFolder(), TMPDIR: temporaryFolder() };
  const child = spawn(process.execPath, [CLI, "batch", ".", "-j1"], { cwd: folder, env: { ...process.env, ...env } });
  await once(child.stderr, "data");
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([1, null]);
  expect(["a", "b", "c"].map((name) => existsSync(`${folder}/${name}/Makefile`))).toEqual([true, false, false]);
  await vi.waitFor(() => expect(readdirSync(env.TMPDIR)).toEqual([]), PATIENTLY);

  spawnSync("touch", [`${gate}/open`]);
  const resumed = cli(folder, ["batch", ".", "-j1", "--resume"], env);
  expect(resumed.stderr).toBe("[2/3] b: written\n[3/3] c: written\n");
  expect(resumed.stdout).toContain("3 projects: 3 passed, 0 failed.");
});
