import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { type BatchResult, convert, formatDiagnostic } from "../../src/index.js";
import { CLI, snapshot } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";
import { REFERENCE_CMAKE } from "../support/reference-cmake.js";

const PROJECTS = readdirSync("corpus", { withFileTypes: true })
  .filter((theme) => theme.isDirectory())
  .flatMap((theme) => readdirSync(join("corpus", theme.name)).map((name) => `${theme.name}/${name}`))
  .filter((project) => existsSync(`corpus/${project}/CMakeLists.txt`));

test("the index names every project", () => {
  const indexed = [...readFileSync("corpus/README.md", "utf8").matchAll(/^\| `(.+?)`/gm)].map(([, name]) => name);
  expect(indexed).toEqual(PROJECTS);
});

describe("builds, tests and installs as CMake does", () => {
  let result: BatchResult;

  beforeAll(() => {
    const work = mkdtempSync(join(tmpdir(), "c2m-corpus-"));
    const places = ["--out", `${work}/out`, "--report", `${work}/report.json`, "--state", `${work}/state`];
    // Each project's own test below tells of its failure.
    spawnSync(process.execPath, [CLI, "batch", "corpus", "--verify", "--cmake", REFERENCE_CMAKE, ...places]);
    result = JSON.parse(readFileSync(`${work}/report.json`, "utf8"));
    rmSync(work, { recursive: true });
  }, 600_000);

  test.each(PROJECTS)("%s", (project) => {
    const entry = result.projects.find(({ path }) => path === `corpus/${project}`)!;
    expect(entry.errors.map((error) => formatDiagnostic(error)).join("")).toBe("");
    expect(entry.verified).toBe(true);
  });
});

describe.each(["make", "cmake"] as const)("a dry run to %s writes nothing, and its patch is the conversion", (to) => {
  test.each(PROJECTS)("%s", async (project) => {
    const [patched, converted] = [temporaryFolder(), temporaryFolder()];
    for (const copy of [patched, converted]) cpSync(`corpus/${project}`, copy, { recursive: true });
    const original = snapshot(patched);

    const { patch } = await convert({ source: patched, to, mode: "dry-run" });
    expect(snapshot(patched)).toEqual(original);
    if (patch!.bytes.length > 0) execFileSync("git", ["apply"], { cwd: patched, input: patch!.bytes, stdio: "pipe" });

    expect((await convert({ source: converted, to })).ok).toBe(true);
    expect(snapshot(patched)).toEqual(snapshot(converted));
  });
});
