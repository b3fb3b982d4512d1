import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../harness/folders.js";

test("a scratch folder goes even when its process is interrupted in the middle of work", async () => {
  const contents = `
    import { existsSync, writeSync } from "node:fs";
    import { Scratch } from "./src/support/system/scratch.js";
    const { path } = new Scratch();
    if (existsSync(path)) writeSync(1, path);
    process.kill(process.pid, "SIGINT");
    for (;;);`;
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: process.cwd() },
    bundle: true,
    platform: "node",
    write: false,
  });
  const env = { ...process.env, TMPDIR: temporaryFolder() };
  const { signal, stdout } = spawnSync(process.execPath, { input: outputFiles[0]!.text, env, encoding: "utf8" });
  expect(signal).toBe("SIGINT");
  expect(stdout).toContain(env.TMPDIR);
  await expect.poll(() => existsSync(stdout), { timeout: 60_000 }).toBe(false);
});
