import { groupBy, uniqueBy } from "../../support/collections.js";
import { hasErrors, type Message, remark } from "../messages.js";
import { UsageError } from "../usage-error.js";

/** All that is kept of a project, which is why a batch of any size needs little memory. */
export interface BatchEntry {
  /** The project's folder, starting as the folder that was searched does. */
  readonly path: string;
  readonly ok: boolean;
  readonly verdict: "written" | "would-change" | "up-to-date" | "failed" | "differs" | "timed-out" | "crashed";
  readonly verified: boolean;
  readonly seconds: number;
  readonly targets: number;
  readonly warnings: number;
  /** The first error of each kind. */
  readonly errors: readonly Message[];
}

export interface Cause {
  readonly id: string;
  readonly message: string;
  /** The paths of the projects that it blocks. */
  readonly projects: readonly string[];
}

export interface BatchResult {
  readonly job: "batch";
  readonly ok: boolean;
  /** Sorted by path. */
  readonly projects: readonly BatchEntry[];
  /** How many projects an interrupt left undone. */
  readonly unfinished: number;
  /** The one that blocks most projects first. */
  readonly causes: readonly Cause[];
  readonly shard?: { readonly index: number; readonly count: number };
  /** In a dry run, the absolute folder to apply the patch in. */
  readonly patchRoot?: string;
  /** About the batch as a whole. */
  readonly diagnostics: readonly Message[];
}

/** Errors that name a gap in the tool or the machine. Each name is a cause of its own, with its own remedy. */
const NAMED_CAUSE = /^(unknown-(command|module|generator-expression)|unsupported.*|.*(package|module).*)$/;

export function causeKey({ id, message }: Message): string {
  return NAMED_CAUSE.test(id) ? `${id} ${message.split("\n")[0]}` : id;
}

export function summarise(
  entries: readonly BatchEntry[],
  unfinished: number,
  diagnostics: readonly Message[],
): BatchResult {
  const projects = entries.toSorted((a, b) => (a.path < b.path ? -1 : 1));
  const errors = projects.flatMap(({ path, errors }) => errors.map((error) => ({ path, error })));
  const causes = [...groupBy(errors, ({ error }) => causeKey(error)).values()].flatMap((group) =>
    group.slice(0, 1).map(({ error }) => ({
      id: error.id,
      message: error.message.split("\n")[0] ?? "",
      projects: group.map(({ path }) => path),
    })),
  );
  return {
    job: "batch",
    ok: unfinished === 0 && !hasErrors(diagnostics) && projects.every((project) => project.ok),
    projects,
    unfinished,
    causes: causes.sort((a, b) => b.projects.length - a.projects.length),
    diagnostics,
  };
}

/** One result from those of several shards. Where a project is in two, the later one counts. */
export function mergeBatches(results: readonly BatchResult[]): BatchResult {
  const shards = results.flatMap((result) => result.shard ?? []);
  const count = shards[0]?.count ?? 0;
  if (shards.some((shard) => shard.count !== count)) throw new UsageError("the reports are shards of different splits");
  const present = new Set(shards.map((shard) => shard.index));
  const missing = Array.from({ length: count }, (_none, at) => at + 1).filter((index) => !present.has(index));
  const message = `the reports lack shard ${missing.join(", ")} of ${count}`;
  const gap = missing.length > 0 ? [remark("error", "missing-shard", message)] : [];
  const latest = uniqueBy(results.toReversed(), (result) => result.shard?.index ?? result);
  return summarise(
    uniqueBy(
      latest.flatMap((result) => result.projects),
      (project) => project.path,
    ),
    latest.reduce((sum, result) => sum + result.unfinished, 0),
    [...latest.flatMap((result) => result.diagnostics), ...gap],
  );
}
