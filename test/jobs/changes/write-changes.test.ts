import { execFileSync } from "node:child_process";
import { chmodSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { planChanges } from "../../../src/jobs/changes/change-set.js";
import { writeChanges } from "../../../src/jobs/changes/write-changes.js";
import { fail } from "../../../src/support/diagnostics.js";
import { SystemHost } from "../../../src/support/system/system-host.js";
import { snapshot } from "../../harness/cli.js";
import { temporaryFolder } from "../../harness/folders.js";

const host = new SystemHost();

function project() {
  const folder = temporaryFolder({ Makefile: "old\n", "stale/helper.sh": "stale\n", "z.cmake": "old\n" });
  const changes = planChanges(host, [
    { path: `${folder}/Makefile`, content: "new\n" },
    { path: `${folder}/make-support/deep/run.sh`, content: "run\n", mode: 0o755 },
    { path: `${folder}/stale/helper.sh`, content: undefined },
    { path: `${folder}/z.cmake`, content: "new\n" },
  ]);
  return { folder, changes };
}

const CONVERTED = {
  Makefile: "-new\n",
  "make-support": "folder",
  "make-support/deep": "folder",
  "make-support/deep/run.sh": "xrun\n",
  "z.cmake": "-new\n",
};

/** Calls `before` ahead of each write and rename, with its number. */
class WatchedHost extends SystemHost {
  steps = 0;

  constructor(private readonly before: (step: number, path: string) => void) {
    super();
  }

  override writeFile(path: string, content: string, mode?: number) {
    super.writeFile(path, content.slice(0, 1));
    this.before(this.steps++, path);
    super.writeFile(path, content, mode);
  }

  override rename(from: string, to: string) {
    this.before(this.steps++, from);
    super.rename(from, to);
  }
}

test("writes everything, and leaves no temporary file or emptied folder", async () => {
  const { folder, changes } = project();
  await writeChanges(host, changes);
  expect(snapshot(folder)).toEqual(CONVERTED);
});

test("changes nothing when the disk fills up at any step", async () => {
  const counter = new WatchedHost(() => undefined);
  await writeChanges(counter, project().changes);
  expect(counter.steps).toBeGreaterThan(6);
  for (let failing = 0; failing < counter.steps; failing++) {
    const { folder, changes } = project();
    const before = snapshot(folder);
    const full = new WatchedHost(
      (step, path) => step === failing && fail("file-system", `cannot write ${path}: no space`),
    );
    await expect(writeChanges(full, changes)).rejects.toThrow(/cannot write \S+(Makefile|\.sh|\.cmake): no space/);
    expect(snapshot(folder)).toEqual(before);
  }
});

test("changes nothing when one file is read-only", async () => {
  const folder = temporaryFolder({ a: "old", b: "old" });
  chmodSync(`${folder}/b`, 0o444);
  const changes = planChanges(
    host,
    ["a", "b"].map((name) => ({ path: `${folder}/${name}`, content: "new" })),
  );
  await expect(writeChanges(host, changes)).rejects.toThrow("b: it is read-only");
  expect(snapshot(folder)).toEqual({ a: "-old", b: "-old" });
});

test("writes through a link", async () => {
  const folder = temporaryFolder({ "real/file": "old" });
  symlinkSync("real/file", `${folder}/link`);
  await writeChanges(host, planChanges(host, [{ path: `${folder}/link`, content: "new" }]));
  expect(snapshot(folder)).toEqual({ link: "-> real/file", real: "folder", "real/file": "-new" });
});

test("neither reads nor replaces a pipe", () => {
  const path = `${temporaryFolder()}/pipe`;
  execFileSync("mkfifo", [path]);
  expect(() => planChanges(host, [{ path, content: "new\n" }])).toThrow("it is a device or a pipe");
});
