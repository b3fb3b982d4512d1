import { availableParallelism } from "node:os";
import type { Bytes } from "../support/bytes.js";
import { fail } from "../support/diagnostics.js";
import type { Environment, Host } from "../support/host.js";
import { shellQuote } from "../support/shell-words.js";

export interface ShellJob {
  /** An existing folder, in which it runs. */
  readonly folder: Bytes;
  /** One shell command. */
  readonly command: Bytes;
}

export interface JobResult {
  readonly status: number;
  readonly stdout: Bytes;
  readonly stderr: Bytes;
}

/** Every worker walks the whole list, and takes the jobs whose result file it is the first to create. */
const TAKE_JOB = `job() {
  set -C; true 2>/dev/null >"$2" || { set +C; return; }; set +C
  output=$(cd "$1" && eval "$3" </dev/null 2>>"$2")
  printf '\\0%s\\0%s\\n' $? "$output" >>"$2"
}`;

let runs = 0;

/** Runs commands on all cores. The Host is synchronous, so one shell starts them all. */
export function runSideBySide(host: Host, jobs: readonly ShellJob[], environment: Environment): JobResult[] {
  if (jobs.length === 0) return [];
  const run = runs++;
  const resultOf = ({ folder }: ShellJob, index: number): Bytes => `${folder}/.result-${run}-${index}`;
  const list = jobs.map((job, index) =>
    ["job", job.folder, resultOf(job, index), job.command].map(shellQuote).join(" "),
  );
  const others = "work & ".repeat(Math.min(jobs.length - 1, availableParallelism()));
  const script = [TAKE_JOB, "work() {", ...list, "}", `${others}work; wait`];
  const shell = host.run({ argv: ["/bin/sh"], input: script.join("\n"), cwd: "/", environment });
  return jobs.map((job, index) => {
    const [, stderr = "", status, stdout = ""] =
      /^([^]*)\0(\d+)\0([^\0]*)$/.exec(host.readFile(resultOf(job, index)) ?? "") ?? [];
    if (status === undefined) fail("compiler-failed", `cannot run the compiler: ${shell.failure ?? shell.stderr}`);
    return { status: Number(status), stdout: stdout === "\n" ? "" : stdout, stderr };
  });
}
