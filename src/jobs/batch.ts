import { setMaxListeners } from "node:events";
import { availableParallelism } from "node:os";
import { fromUnicode, toUnicode } from "../support/bytes.js";
import { SystemHost } from "../support/system-host.js";
import { findCMake } from "../verify/reference.js";
import { findProjects, patchRootOf } from "./batch-find.js";
import { WorkerSlot } from "./batch-pool.js";
import { type BatchEntry, type BatchResult, summarise } from "./batch-result.js";
import { BatchState } from "./batch-state.js";
import type { Task } from "./batch-worker.js";
import { checkCombination, type ConvertOptions } from "./convert.js";
import { absolutePath, checkedVersion, programName } from "./options.js";
import { collecting } from "./project.js";
import { UsageError } from "./usage-error.js";

export interface BatchOptions extends Omit<
  ConvertOptions,
  "source" | "output" | "patch" | "patchRoot" | "requireTargets" | "onPrint" | "onProgress"
> {
  /** Every top-level project below these is converted. */
  readonly folders: readonly string[];
  /** Converts copies in this folder, and leaves the projects alone. */
  readonly out?: string;
  /** Also holds each conversion against real CMake. */
  readonly verify?: "full" | "quick";
  /** The reference for `verify`. */
  readonly cmake?: string;
  /** How many projects at once; the number of processors when left out. */
  readonly jobs?: number;
  /** For each project; 600 when left out. */
  readonly timeoutSeconds?: number;
  /** Does only every `count`th project, starting with number `index`, from 1. */
  readonly shard?: { readonly index: number; readonly count: number };
  /** Skips the projects that an interrupted run with the same options has done. */
  readonly resume?: boolean;
  /** Where that is recorded; under $XDG_STATE_HOME when left out. */
  readonly state?: string;
  /** Stops the batch. Its result then has the projects done so far. */
  readonly signal?: AbortSignal;
  readonly onProject?: (entry: BatchEntry, progress: { readonly done: number; readonly total: number }) => void;
  /** In a dry run, receives the patch of each project. Together they are one patch, to apply in `patchRoot`. */
  readonly onPatch?: (bytes: Uint8Array) => void;
}

const DEFAULT_TIMEOUT_SECONDS = 600;

/** Converts many projects, each in a process of its own, so that one that crashes or never ends fails alone. */
export async function batch(options: BatchOptions): Promise<BatchResult> {
  const {
    folders,
    out,
    verify,
    cmake,
    jobs,
    timeoutSeconds,
    shard,
    resume,
    state,
    signal,
    onProject,
    onPatch,
    ...convert
  } = options;
  checkOptions(options);
  const host = new SystemHost();
  const found = findProjects(host, folders, out === undefined ? undefined : absolutePath(out));
  const projects = found.filter((_project, at) => !shard || at % shard.count === shard.index - 1);
  const patchRoot = convert.mode === "dry-run" ? toUnicode(patchRootOf(host, folders)) : undefined;
  const entries = new Map<string, BatchEntry>();

  const { messages } = await collecting({ source: absolutePath(".") }, async (diagnostics) => {
    if (found.length === 0) {
      return diagnostics.error({
        id: "no-project",
        message: fromUnicode(`there is no CMakeLists.txt in or below ${folders.join(", ")}`),
      });
    }
    // One clear error is better than the same failure in every project.
    if (verify) findCMake(host, programName(cmake ?? "cmake"));
    const settings = { folders: folders.map(absolutePath), cwd: process.cwd(), out, verify, cmake, shard, convert };
    const record = new BatchState(host, state, settings, diagnostics);
    const paths = new Set(projects.map((project) => project.path));
    for (const entry of record.start(resume ?? false)) if (paths.has(entry.path)) entries.set(entry.path, entry);
    const queue = projects.filter((project) => !entries.has(project.path)).values();

    const work = async (): Promise<void> => {
      const slot = new WorkerSlot(timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS, signal);
      try {
        for (const project of queue) {
          const task: Task = { project, verify, cmake, convert: { ...convert, patchRoot } };
          const outcome = await slot.run(task);
          if (!outcome) return;
          if (outcome.patch) onPatch?.(outcome.patch);
          entries.set(project.path, outcome.entry);
          record.add(outcome.entry);
          onProject?.(outcome.entry, { done: entries.size, total: projects.length });
        }
      } finally {
        await slot.stop();
      }
    };
    // Every worker listens, and Node takes more than ten listeners for a leak.
    if (signal) setMaxListeners(0, signal);
    await Promise.all(Array.from({ length: Math.min(jobs ?? availableParallelism(), projects.length) }, work));
    if (!signal?.aborted) record.forgetFailures([...entries.values()]);
  });

  const unfinished = projects.length - entries.size;
  return {
    ...summarise([...entries.values()], unfinished, messages),
    ...(shard && { shard }),
    ...(patchRoot && { patchRoot }),
  };
}

function checkOptions(options: BatchOptions): void {
  const { folders, out, mode = "write", shard, flat, jobs = 1 } = options;
  checkCombination({ ...options, output: options.out });
  checkedVersion(options.cmakeVersion);
  if (folders.length === 0) throw new UsageError("name at least one folder to search");
  if (jobs < 1) throw new UsageError("--jobs must be at least 1");
  if (out !== undefined && mode !== "write") throw new UsageError(`--out writes copies, and --${mode} writes nothing`);
  if (flat && out === undefined) throw new UsageError("--flat needs --out, the folder for the new files");
  if (options.verify && options.exec === false)
    throw new UsageError("--verify builds the projects; --no-exec forbids it");
  if (shard && (shard.index < 1 || shard.index > shard.count))
    throw new UsageError(`there is no shard ${shard.index} of ${shard.count}`);
}
