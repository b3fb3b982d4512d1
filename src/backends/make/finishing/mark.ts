// The mark by which a later conversion knows its own, unedited output. Both formats are kept for ever.
import { createHash } from "node:crypto";
import type { SupportFile } from "../../../ir/files.js";
import type { Bytes } from "../../../support/bytes.js";

const FORMAT = 1;
const MARK = /^# Converted from CMakeLists\.txt by cmake2make \(mark (\d+):([0-9a-f]*)\)\./m;

/** The file in make-support/ that lists the others. */
export const MANIFEST = ".checksums";

export function digestOf(bytes: Bytes): string {
  return createHash("sha256").update(bytes, "latin1").digest("hex").slice(0, 16);
}

/** The header line that `seal` completes. */
export const MARK_LINE = `# Converted from CMakeLists.txt by cmake2make (mark ${FORMAT}:). This file is yours to edit.`;

/** Writes the digest of the Makefile, as it is without one, into its mark. */
export function seal(makefile: Bytes): Bytes {
  return makefile.replace(`(mark ${FORMAT}:)`, `(mark ${FORMAT}:${digestOf(makefile)})`);
}

/** Undefined for a Makefile that is not ours. A mark of a later format cannot be checked, so it counts as edited. */
export function readMark(makefile: Bytes): { isUnedited: boolean } | undefined {
  const [, format, digest] = MARK.exec(makefile) ?? [];
  if (digest === undefined) return undefined;
  return { isUnedited: Number(format) === FORMAT && digestOf(makefile.replace(`:${digest})`, ":)")) === digest };
}

export function manifestOf(files: readonly SupportFile[]): SupportFile {
  const lines = files.map(({ name, content }) => `${digestOf(content)} ${name}\n`);
  return {
    name: MANIFEST,
    content: `# cmake2make checksums ${FORMAT}: the files here as they were written\n${lines.join("")}`,
  };
}

export function readManifest(manifest: Bytes): { name: Bytes; digest: string }[] {
  return [...manifest.matchAll(/^([0-9a-f]{16}) (.+)$/gm)]
    .map(([, digest = "", name = ""]) => ({ name, digest }))
    .filter(({ name }) => !name.split("/").includes(".."));
}
