import { availableParallelism } from "node:os";
import type { Bytes } from "../support/bytes.js";
import { fail } from "../support/diagnostics.js";
import type { Environment, Host, JobResult } from "../support/host.js";
import { shellQuote } from "../support/shell-words.js";
import { pollUntil, PRINT_RESULT, resultFrom } from "../support/system/background.js";

export interface ShellJob {
  /** An existing folder, in which it runs. */
  readonly folder: Bytes;
  /** One shell command. */
  readonly command: Bytes;
}

/** Every worker walks the whole list, and takes the jobs whose result file it is the first to create. */
const TAKE_JOB = `job() {
  set -C; true 2>/dev/null >"$2" || { set +C; return; }; set +C
  output=$(cd "$1" && eval "$3" </dev/null 2>>"$2")
  ${PRINT_RESULT} >>"$2"
}`;

/** Jobs in the background are only a head start: when they take longer than this, they are given up. */
const PATIENCE_MS = 5000;

let runs = 0;

/** Runs compilers on all cores. The Host is synchronous, so one shell starts them all. */
export function runSideBySide(host: Host, jobs: readonly ShellJob[], environment: Environment): JobResult[] {
  if (jobs.length === 0) return [];
  const { script, resultFiles } = scriptFor(jobs, availableParallelism() + 1);
  const shell = host.run({ argv: ["/bin/sh"], input: script, cwd: "/", environment, kind: "compiler" });
  return resultFiles.map(
    (file) =>
      readResult(host, file) ?? fail("compiler-failed", `cannot run the compiler: ${shell.failure ?? shell.stderr}`),
  );
}

/** Commands that run while the evaluation goes on. They run in order. */
export class BackgroundJobs {
  private readonly resultFiles: readonly Bytes[];
  private readonly deadline = Date.now() + PATIENCE_MS;

  constructor(
    private readonly host: Host,
    jobs: readonly ShellJob[],
    environment: Environment,
  ) {
    const { script, resultFiles } = scriptFor(jobs, 1);
    this.resultFiles = resultFiles;
    const input = `{\n${script}\n} >/dev/null 2>&1 &`;
    if (host.run({ argv: ["/bin/sh"], input, cwd: "/", environment, kind: "compiler" }).status !== 0) this.deadline = 0;
  }

  /** Undefined until all have ended. */
  poll(): JobResult[] | undefined {
    const isWritten = (file: Bytes): boolean => Boolean(this.host.status(file)?.size);
    if (!this.resultFiles.every(isWritten)) return undefined;
    const results = this.resultFiles.flatMap((file) => readResult(this.host, file) ?? []);
    return results.length === this.resultFiles.length ? results : undefined;
  }

  /** Undefined if they were given up. */
  wait(): JobResult[] | undefined {
    return pollUntil(this.deadline, () => this.poll());
  }
}

function scriptFor(jobs: readonly ShellJob[], workers: number): { script: Bytes; resultFiles: Bytes[] } {
  const run = runs++;
  const resultFiles = jobs.map(({ folder }, index) => `${folder}/.result-${run}-${index}`);
  const list = jobs.map(({ folder, command }, index) =>
    ["job", folder, resultFiles[index] ?? "", command].map(shellQuote).join(" "),
  );
  const others = "work & ".repeat(Math.min(jobs.length, workers) - 1);
  return { script: [TAKE_JOB, "work() {", ...list, "}", `${others}work; wait`].join("\n"), resultFiles };
}

function readResult(host: Host, file: Bytes): JobResult | undefined {
  const [stdout, status, ...rest] = (host.readFile(file) ?? "").split("\0").reverse().slice(1);
  return rest.length === 0 ? undefined : resultFrom(rest.reverse().join("\0"), status, stdout);
}
