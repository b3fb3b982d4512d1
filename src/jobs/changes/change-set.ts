// What a job would do to the user's files. Writing, --dry-run, --check and reports are four views of it.
import { type Bytes, compareBytes } from "../../support/bytes.js";
import { fail } from "../../support/diagnostics.js";
import type { Host } from "../../support/host.js";

export interface FileState {
  readonly content: Bytes;
  /** Permission bits. */
  readonly mode: number;
}

/** A file that is created has no `before`, and one that is removed no `after`. */
export interface Change {
  /** Absolute. */
  readonly path: Bytes;
  readonly before: FileState | undefined;
  readonly after: FileState | undefined;
}

/** Sorted by path, and without the files that stay as they are. */
export type ChangeSet = readonly Change[];

export interface WantedFile {
  /** Absolute. */
  readonly path: Bytes;
  /** Undefined for a file that must go. */
  readonly content: Bytes | undefined;
  /** Left out to keep the mode that the file has; a new one gets 644. */
  readonly mode?: number;
}

/** Compares what is wanted with what is there. Pass the real host, not the overlay that the project saw. */
export function planChanges(host: Host, wanted: Iterable<WantedFile>): ChangeSet {
  return [...wanted]
    .map(({ path, content, mode }): Change => {
      const before = readState(host, path);
      return { path, before, after: content === undefined ? undefined : { content, mode: nextMode(before, mode) } };
    })
    .filter(({ before, after }) => before?.content !== after?.content || before?.mode !== after?.mode)
    .sort((a, b) => compareBytes(a.path, b.path));
}

export function isExecutableMode(mode: number): boolean {
  return (mode & 0o100) !== 0;
}

/** Like git, we mind only whether a file is executable: the other bits come from the umask of each checkout. */
function nextMode(before: FileState | undefined, wanted: number | undefined): number {
  if (!before) return wanted ?? 0o644;
  return wanted === undefined || isExecutableMode(wanted) === isExecutableMode(before.mode) ? before.mode : wanted;
}

function readState(host: Host, path: Bytes): FileState | undefined {
  const status = host.status(path);
  if (!status) return undefined;
  if (status.kind === "directory") fail("file-system", `cannot write ${path}: it is a folder`);
  if (status.isSpecial) fail("file-system", `cannot write ${path}: it is a device or a pipe`);
  return { content: host.readFile(path) ?? fail("file-system", `cannot read ${path}`), mode: status.mode };
}
