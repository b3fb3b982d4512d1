import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import type { BatchOptions } from "../jobs/batch/batch.js";
import type { BatchEntry, BatchResult } from "../jobs/batch/result.js";
import { INTERRUPTS } from "../jobs/changes/write-changes.js";
import { UsageError } from "../jobs/usage-error.js";
import { formatBatch, resultOf } from "../report/batch.js";
import { parseBatchReport } from "../report/formats/json.js";
import { nearPath } from "../report/summary.js";
import * as shared from "./flags.js";
import { finish, reportFlag, type ReportFlags } from "./report-flag.js";
import { Terminal } from "./terminal.js";

type BatchFlags = shared.ProjectFlags &
  shared.KeepFlags &
  shared.BackEndFlags &
  shared.WriteFlags &
  ReportFlags &
  Pick<BatchOptions, "out" | "cmake" | "jobs" | "shard" | "resume" | "state"> & {
    readonly verify?: boolean;
    readonly quick?: boolean;
    readonly timeout?: number;
    readonly merge?: boolean;
  };

export function defineBatch(program: Command): void {
  const command = program
    .command("batch")
    .description("convert every project found below the folders")
    .argument("<DIR...>", "the folders to search")
    .optionsGroup("Output:")
    .option("--out <DIR>", "convert copies in this folder (default: in place)");
  shared.addWriteFlags(command);
  command
    .addOption(reportFlag())
    .optionsGroup("Running:")
    .option("--verify", "hold each conversion against real CMake")
    .option("--quick", "with --verify: compare commands only")
    .option("--cmake <PATH>", "with --verify: the reference")
    .option("-j, --jobs <N>", "projects at once (default: the number of processors)", shared.wholeNumber(1))
    .option("--timeout <SECONDS>", "for each project (default: 600)", seconds)
    .option("--resume", "skip the projects that an interrupted run has done")
    .option("--state <FILE>", "where that is recorded (default: under $XDG_STATE_HOME)")
    .option("--shard <I/N>", "do only the Ith of N equal parts", shard)
    .option("--merge", "convert nothing; the arguments are JSON reports of shards to join");
  shared.addBackEndFlags(command);
  shared.addProjectFlags(command);
  shared.addNoExecFlag(command);
  shared.addKeepFlags(command);
  shared.addVerbosityFlags(command);
  command
    .action(runBatch)
    .addHelpText(
      "after",
      shared.examples(
        ["cmake2make batch ports --out converted --verify", "convert copies, and prove each"],
        ["cmake2make batch ports --shard 2/8 --report 2.json", "one machine's part"],
        ["cmake2make batch --merge *.json --report all.html", "join the parts"],
      ),
    );
}

async function runBatch(names: string[], flags: BatchFlags): Promise<void> {
  if ((flags.quick || flags.cmake) && !flags.verify) throw new UsageError("--quick and --cmake need --verify");
  const terminal = new Terminal(flags);
  const result = flags.merge ? await merge(names) : await convertAll(names, flags, terminal);
  terminal.diagnostics(result.diagnostics, process.cwd());
  const stream = flags.dryRun ? "stderr" : "stdout";
  terminal.write(stream, formatBatch(result, terminal.paint(stream), { onlyFailures: flags.quiet }));
  if (result.patchRoot && !flags.quiet)
    terminal.remark(`The patch applies in ${nearPath(process.cwd(), result.patchRoot)}\n`);
  if (result.unfinished > 0 && result.diagnostics.length === 0) terminal.remark("Add --resume to continue.\n");
  await finish(result, flags, terminal);
}

async function convertAll(folders: string[], flags: BatchFlags, terminal: Terminal): Promise<BatchResult> {
  const { batch } = await import("../jobs/batch/batch.js");
  const { D: definitions, preset, toolchain, cmakeVersion, exec, fetch } = flags;
  const { out, cmake, jobs, shard, resume, state } = flags;
  const interrupt = new AbortController();
  const abort = (): void => interrupt.abort();
  for (const signal of INTERRUPTS) process.on(signal, abort);
  try {
    return await batch({
      ...{ folders, definitions, preset, toolchain, cmakeVersion, exec, fetch, out, cmake, jobs, shard, resume, state },
      ...shared.backEndOptions(flags),
      ...shared.writeOptions(flags),
      keepOptions: shared.keptOptions(flags),
      verify: !flags.verify ? undefined : flags.quick ? "quick" : "full",
      timeoutSeconds: flags.timeout,
      signal: interrupt.signal,
      onPatch: (bytes) => terminal.patch(bytes),
      onProject: (entry, { done, total }) => showProject(entry, `[${done}/${total}]`, terminal),
    });
  } finally {
    for (const signal of INTERRUPTS) process.off(signal, abort);
  }
}

function showProject(entry: BatchEntry, position: string, terminal: Terminal): void {
  terminal.milestone(`${position} ${entry.path}: ${resultOf(entry)}`, { lasts: !entry.ok });
  terminal.diagnostics(entry.errors, resolve(entry.path));
}

async function merge(files: readonly string[]): Promise<BatchResult> {
  const { mergeBatches } = await import("../jobs/batch/result.js");
  return mergeBatches(files.map((file) => parseBatchReport(read(file), file)));
}

function read(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    throw new UsageError(`cannot read ${file}`);
  }
}

function seconds(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("It must be a number above 0.");
}

function shard(text: string): BatchOptions["shard"] {
  const [, index, count] = /^(\d{1,6})\/(\d{1,6})$/.exec(text) ?? [];
  if (index === undefined) throw new InvalidArgumentError("Write it as I/N, such as 2/8.");
  return { index: Number(index), count: Number(count) };
}
