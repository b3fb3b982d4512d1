import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { type BatchResult, convert, formatDiagnostic, verify, type VerifyOptions } from "../../src/index.js";
import { CLI, snapshot } from "../harness/cli.js";
import { copyOf, PROJECTS, skipWithoutTools } from "../harness/corpus.js";
import { REFERENCE_CMAKE } from "../harness/reference-cmake.js";

test("the index names every project", () => {
  const indexed = [...readFileSync("corpus/README.md", "utf8").matchAll(/^\| `(.+?)`/gm)].map(([, name]) => name);
  expect(indexed).toEqual(PROJECTS.toSorted());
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

  test.for(PROJECTS)("%s", (project, context) => {
    skipWithoutTools(project, context);
    const entry = result.projects.find(({ path }) => path === `corpus/${project}`)!;
    expect(entry.errors.map((error) => formatDiagnostic(error)).join("")).toBe("");
    // This one's Makefile keeps policies that CMake 4 has dropped, so only a conversion without them can be compared.
    expect(entry.verified).toBe(project !== "basics/legacy-style");
  });
});

test.for<[string, VerifyOptions]>([
  ["configuration/build-types", { quick: true, buildTypes: true }],
  ["configuration/options", { quick: true, keepOptions: "all", combinations: 4 }],
  ["configuration/presets", { preset: "board" }],
  ["layout/sources-above/ports/unix", {}],
])("%s agrees with CMake under %j", async ([project, options]) => {
  const { verdict, trials, diagnostics } = await verify({ source: `corpus/${project}`, cmake: REFERENCE_CMAKE, ...options });
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  expect(trials.filter(({ outcome }) => outcome !== "agrees")).toEqual([]);
  expect(verdict).toBe("agrees");
});

describe.each(["make", "cmake"] as const)("a dry run to %s writes nothing, and its patch is the conversion", (to) => {
  test.for(PROJECTS)("%s", async (project, context) => {
    skipWithoutTools(project, context);
    const [patched, converted] = [copyOf(project), copyOf(project)];
    const original = snapshot(patched);

    const { patch } = await convert({ source: patched, to, mode: "dry-run" });
    expect(snapshot(patched)).toEqual(original);
    if (patch!.bytes.length > 0) execFileSync("git", ["apply"], { cwd: patched, input: patch!.bytes, stdio: "pipe" });

    expect((await convert({ source: converted, to })).ok).toBe(true);
    expect(snapshot(patched)).toEqual(snapshot(converted));
  });
});
