// Writes a change set so that either every file is new or every file is old.
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Bytes } from "../../support/bytes.js";
import { fail, ProjectError } from "../../support/diagnostics.js";
import type { Host } from "../../support/host.js";
import { dirname } from "../../support/paths.js";
import type { Change, ChangeSet, FileState } from "./change-set.js";

export const INTERRUPTS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

type Undo = () => void;

export async function writeChanges(host: Host, changes: ChangeSet): Promise<void> {
  await holdingSignals(() => {
    const undos: Undo[] = [];
    try {
      // Whatever can run out of room happens before the first of the user's files is touched.
      const commits = changes.map((change, index) => stage(host, change, index, undos));
      for (const commit of commits) commit();
    } catch (error) {
      for (const undo of undos.reverse()) undo();
      throw error;
    }
    changes.forEach((change, index) => tidy(host, change, index));
  });
}

/** Writes the new content and a copy of the old beside the file, and returns the step that swaps the new one in. */
function stage(host: Host, { path, before, after }: Change, index: number, undos: Undo[]): () => void {
  if (before && (before.mode & 0o222) === 0) {
    fail("file-system", `cannot write ${path}: it is read-only`, { help: "make it writable; nothing was changed" });
  }
  // A link stays a link: the file behind it changes.
  const place = (after && host.realPath(path)) ?? path;
  const [staged, kept] = [besides(place, index, "new"), besides(place, index, "old")];
  const write = (temporary: Bytes, { content, mode }: FileState): void => {
    const created = firstMissingFolder(host, dirname(temporary)) ?? temporary;
    undos.push(() => host.linkStatus(created) && host.remove(created));
    blaming(path, temporary, () => host.writeFile(temporary, content, mode));
  };
  if (after) write(staged, after);
  if (before) write(kept, before);
  return () => {
    blaming(path, staged, () => (after ? host.rename(staged, place) : host.remove(place)));
    undos.push(() => (before ? host.rename(kept, place) : host.remove(place)));
  };
}

function tidy(host: Host, { path, before, after }: Change, index: number): void {
  if (before) host.remove(besides(host.realPath(path) ?? path, index, "old"));
  for (let folder = dirname(path); !after && host.readDirectory(folder)?.length === 0; folder = dirname(folder)) {
    host.remove(folder);
  }
}

function besides(path: Bytes, index: number, role: "new" | "old"): Bytes {
  return `${dirname(path)}/.cmake2make-${process.pid}-${index}.${role}`;
}

function firstMissingFolder(host: Host, folder: Bytes): Bytes | undefined {
  return host.linkStatus(folder) ? undefined : (firstMissingFolder(host, dirname(folder)) ?? folder);
}

/** Names the user's file in an error, and not our temporary one. */
function blaming(path: Bytes, temporary: Bytes, work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof ProjectError)) throw error;
    fail(error.problem.id, error.problem.message.replace(temporary, path), { notes: ["nothing was changed"] });
  }
}

/** Ctrl-C during `work` takes effect after it. */
async function holdingSignals(work: () => void): Promise<void> {
  let received: NodeJS.Signals | undefined;
  const hold = (signal: NodeJS.Signals): void => void (received = signal);
  for (const signal of INTERRUPTS) process.on(signal, hold);
  try {
    work();
  } finally {
    // Signals are read in the event loop's poll phase, which surely lies between two turns.
    await nextTurn();
    await nextTurn();
    for (const signal of INTERRUPTS) process.off(signal, hold);
    if (received && process.listenerCount(received) === 0) process.kill(process.pid, received);
  }
}
