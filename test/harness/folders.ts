import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

/** Relative path to content. A string is saved as UTF-8; one that starts with #! is made executable. */
export type Files = Record<string, string | Buffer>;

export function writeFiles(folder: string, files: Files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content, { mode: content.toString().startsWith("#!") ? 0o755 : 0o644 });
  }
}

/** A folder with these files, removed when the test ends. */
export function temporaryFolder(files: Files = {}) {
  const folder = mkdtempSync(join(realpathSync(tmpdir()), "c2m-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  writeFiles(folder, files);
  return folder;
}
