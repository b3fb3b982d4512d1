import { setMaxListeners } from "node:events";
import { availableParallelism } from "node:os";
import { fromUnicode, toUnicode } from "../../support/bytes.js";
import { fail } from "../../support/diagnostics.js";
import { SystemHost } from "../../support/system/system-host.js";
import { findCMake } from "../../verify/reference.js";
import { checkCombination, type ConvertOptions } from "../convert.js";
import { absolutePath, checkedVersion, programName } from "../options.js";
import { collecting } from "../collecting.js";
import { UsageError } from "../usage-error.js";
import { findProjects, patchRootOf } from "./find-projects.js";
import { type BatchEntry, type BatchResult, summarise } from "./result.js";
import { BatchState } from "./state.js";
import { WorkerSlot } from "./worker-slot.js";
import type { Outcome, Task } from "./worker.js";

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
  checkOptions(options);
  const { folders, out, verify, cmake, shard } = options;
  const host = new SystemHost();
  const found = findProjects(host, folders, out === undefined ? undefined : absolutePath(out));
  const projects = found.filter((_project, at) => !shard || at % shard.count === shard.index - 1);
  const patchRoot = options.mode === "dry-run" ? toUnicode(patchRootOf(host, folders)) : undefined;
  const shared = { verify, cmake, convert: { ...conversionOptions(options), patchRoot } };
  const entries = new Map<string, BatchEntry>();

  const { messages } = await collecting({ source: absolutePath(".") }, async (diagnostics) => {
    if (found.length === 0)
      fail("no-project", fromUnicode(`there is no CMakeLists.txt in or below ${folders.join(", ")}`));
    // One clear error is better than the same failure in every project.
    if (verify) findCMake(host, programName(cmake ?? "cmake"));
    const state = new BatchState(
      host,
      options.state,
      { cwd: process.cwd(), folders, out, shard, ...shared },
      diagnostics,
    );
    const paths = new Set(projects.map((project) => project.path));
    for (const entry of state.start(options.resume ?? false)) if (paths.has(entry.path)) entries.set(entry.path, entry);
    const tasks = projects.filter(({ path }) => !entries.has(path)).map((project) => ({ project, ...shared }));
    await runTasks(tasks, options, ({ entry, patch }) => {
      if (patch) options.onPatch?.(patch);
      entries.set(entry.path, entry);
      state.add(entry);
      options.onProject?.(entry, { done: entries.size, total: projects.length });
    });
    if (!options.signal?.aborted) state.forgetFailures([...entries.values()]);
  });

  const result = summarise([...entries.values()], projects.length - entries.size, messages);
  return { ...result, ...(shard && { shard }), ...(patchRoot && { patchRoot }) };
}

/** What goes to the workers, which can be sent only plain data. */
function conversionOptions(options: BatchOptions): ConvertOptions {
  const { definitions, preset, toolchain, cmakeVersion, exec, fetch, observe, keepOptions } = options;
  const { to, flat, only, skip, format, mode, force, strict } = options;
  return {
    ...{ definitions, preset, toolchain, cmakeVersion, exec, fetch, observe, keepOptions },
    ...{ to, flat, only, skip, format, mode, force, strict },
  };
}

async function runTasks(
  tasks: readonly Task[],
  options: BatchOptions,
  onDone: (outcome: Outcome) => void,
): Promise<void> {
  const { jobs = availableParallelism(), timeoutSeconds = DEFAULT_TIMEOUT_SECONDS, signal } = options;
  // Every worker listens, and Node takes more than ten listeners for a leak.
  if (signal) setMaxListeners(0, signal);
  const queue = tasks.values();
  const work = async (): Promise<void> => {
    const slot = new WorkerSlot(timeoutSeconds, signal);
    try {
      for (const task of queue) {
        const outcome = await slot.run(task);
        if (!outcome) return;
        onDone(outcome);
      }
    } finally {
      await slot.stop();
    }
  };
  await Promise.all(Array.from({ length: Math.min(jobs, tasks.length) }, work));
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
