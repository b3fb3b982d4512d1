// The back end's output, held against the files that an earlier conversion or the user left in its place.
import { digestOf, MANIFEST, readManifest, readMark } from "../../backends/make/finishing/mark.js";
import type { MakeOutput } from "../../backends/make/index.js";
import { SUPPORT_FOLDER } from "../../backends/make/text/spelling.js";
import type { Bytes } from "../../support/bytes.js";
import type { Diagnostics } from "../../support/diagnostics.js";
import type { Host } from "../../support/host.js";
import { dirname } from "../../support/paths.js";
import { type ChangeSet, planChanges, type WantedFile } from "../changes/change-set.js";

export function changesFor(host: Host, makefile: Bytes, output: MakeOutput): ChangeSet {
  return planChanges(host, wantedFiles(host, makefile, output));
}

/** The support files that an earlier conversion wrote and that nobody has edited since. */
function ownSupportFiles(host: Host, makefile: Bytes): Bytes[] {
  const folder = `${dirname(makefile)}/${SUPPORT_FOLDER}`;
  const manifest = host.readFile(`${folder}/${MANIFEST}`);
  if (manifest === undefined) return [];
  const unedited = readManifest(manifest).filter(
    ({ name, digest }) => digestOf(host.readFile(`${folder}/${name}`) ?? "") === digest,
  );
  return [MANIFEST, ...unedited.map(({ name }) => name)].map((name) => `${folder}/${name}`);
}

function wantedFiles(host: Host, makefile: Bytes, output: MakeOutput): WantedFile[] {
  const folder = `${dirname(makefile)}/${SUPPORT_FOLDER}`;
  const support = output.supportFiles.map(({ name, content, mode }) => ({ path: `${folder}/${name}`, content, mode }));
  const kept = new Set(support.map(({ path }) => path));
  const stale = ownSupportFiles(host, makefile).filter((path) => !kept.has(path));
  return [
    { path: makefile, content: output.makefile },
    ...support,
    ...stale.map((path) => ({ path, content: undefined })),
  ];
}

export function refuseToLoseEdits(host: Host, makefile: Bytes, changes: ChangeSet, diagnostics: Diagnostics): void {
  const own = new Set(ownSupportFiles(host, makefile));
  for (const { path, before } of changes) {
    if (!before || own.has(path)) continue;
    const mark = path === makefile ? readMark(before.content) : undefined;
    if (mark?.isUnedited) continue;
    const reason =
      mark || path !== makefile ? "has been edited since it was converted" : "was not written by cmake2make";
    diagnostics.error({
      id: "would-overwrite",
      message: `${path} ${reason}`,
      help: "see what would change with --dry-run; then replace it with --force, or write elsewhere with -o",
    });
  }
}
