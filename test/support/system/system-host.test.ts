import { statSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { Scratch } from "../../../src/support/system/scratch.js";
import { SystemHost } from "../../../src/support/system/system-host.js";
import { temporaryFolder } from "../../harness/folders.js";

test("makeDirectory creates parents, and names what is in the way", () => {
  const folder = temporaryFolder({ file: "" });
  const host = new SystemHost();
  host.makeDirectory(`${folder}/a/b/c`);
  host.makeDirectory(`${folder}/a/b`);
  expect(statSync(`${folder}/a/b/c`).isDirectory()).toBe(true);
  expect(() => host.makeDirectory(`${folder}/file/below`)).toThrow(`cannot create the folder ${folder}/file/below`);
});

test("a missing TMPDIR is an error that says so", () => {
  vi.stubEnv("TMPDIR", `${temporaryFolder()}/absent`);
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(() => new Scratch()).toThrow("cannot create a temporary folder");
});
