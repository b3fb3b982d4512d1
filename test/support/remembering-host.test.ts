import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { RememberingHost } from "../../src/support/system/remembering-host.js";
import { SystemHost } from "../../src/support/system/system-host.js";
import { temporaryFolder } from "../harness/folders.js";

function setUp() {
  const [source, scratch] = [temporaryFolder(), temporaryFolder()];
  return { source, scratch, host: new RememberingHost(new SystemHost(), scratch) };
}

test("what a program makes is seen, though it was looked for before", () => {
  const { source, host } = setUp();
  expect(host.status(`${source}/new/file`)).toBeUndefined();
  host.run({ argv: ["sh", "-c", "mkdir new && : >new/file"], cwd: source });
  expect(host.status(`${source}/new/file`)?.kind).toBe("file");
});

test("scratch space is seen as it is, also through a link that did not lead anywhere at first", () => {
  const { source, scratch, host } = setUp();
  symlinkSync(`${scratch}/build`, `${source}/link`);
  const paths = [`${scratch}/build/file`, `${source}/link/file`];
  expect(paths.map((path) => host.status(path))).toEqual([undefined, undefined]);
  host.writeFile(`${scratch}/build/file`, "tea");
  expect(paths.map((path) => host.status(path)?.size)).toEqual([3, 3]);
});
