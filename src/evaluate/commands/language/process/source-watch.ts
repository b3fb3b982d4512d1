// Nothing can keep another program from writing into the source tree, but the user can be told that it did.
import type { Slot } from "../../../../model/model.js";
import type { Bytes } from "../../../../support/bytes.js";
import { unique } from "../../../../support/collections.js";
import type { Problem } from "../../../../support/diagnostics.js";
import { walk } from "../../../../support/host.js";
import type { Origin } from "../../../../support/source.js";
import type { Interpreter } from "../../../core/interpreter.js";

/** Once this many files have been looked at, the tree is gone through only when the evaluation ends. */
const MOST_LOOKS = 20_000;

interface Watch {
  /** Of the source tree as it was last seen. */
  times?: ReadonlyMap<Bytes, number>;
  looks: number;
  /** The commands that have run since then. */
  readonly suspects: { readonly line: Bytes; readonly origin: Origin }[];
  readonly problems: Problem[];
}

/** Of the session, since an evaluation that starts over does not run its commands again. */
const WATCH: Slot<Watch> = { create: () => ({ looks: 0, suspects: [], problems: [] }) };
const REPORTED: Slot<{ count: number; isDue: boolean }> = { create: () => ({ count: 0, isDue: false }) };

export function watchingSourceTree<T>(cmake: Interpreter, line: Bytes, run: () => T): T {
  const watch = cmake.session.state(WATCH);
  watch.times ??= fileTimes(cmake);
  const result = run();
  watch.suspects.push({ line, origin: cmake.origin });
  if (watch.looks < MOST_LOOKS) reportChanges(cmake);
  return result;
}

export function reportChangesInTheEnd(cmake: Interpreter): void {
  const reported = cmake.model.state(REPORTED);
  if (!reported.isDue) cmake.model.root.postponed.push(() => reportChanges(cmake));
  reported.isDue = true;
}

function reportChanges(cmake: Interpreter): void {
  const watch = cmake.session.state(WATCH);
  const reported = cmake.model.state(REPORTED);
  look(cmake, watch);
  for (const problem of watch.problems.slice(reported.count)) cmake.diagnostics.warn(problem);
  reported.count = watch.problems.length;
}

function look(cmake: Interpreter, watch: Watch): void {
  const [first, ...others] = watch.suspects.splice(0);
  const before = watch.times;
  if (!first || !before) return;
  const after = (watch.times = fileTimes(cmake));
  watch.looks += after.size;
  const changed = unique([...before.keys(), ...after.keys()]).filter((path) => before.get(path) !== after.get(path));
  if (changed.length === 0) return;
  const who = others.length > 0 ? `${first.line}, or a later command,` : first.line;
  const more = changed.length > 1 ? ` and ${changed.length - 1} more` : "";
  watch.problems.push({
    id: "process-changed-source",
    message: `${who} changed ${changed[0]}${more} in the source tree`,
    origin: first.origin,
    help: "the Makefile does not run this command; commit what it made, or make that with add_custom_command()",
  });
}

/** Of the files on disk: what the project writes by its own commands is only remembered. */
function fileTimes({ session, model }: Interpreter): Map<Bytes, number> {
  const entries = [...walk(session.machine, model.root.sourceFolder, (path) => /\/(\.git|__pycache__)$/.test(path))];
  return new Map(
    entries.flatMap(({ path, status }) => (status.kind === "directory" ? [] : [[path, status.modifiedMs]])),
  );
}
