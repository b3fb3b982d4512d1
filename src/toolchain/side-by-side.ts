import { availableParallelism } from "node:os";
import type { Bytes } from "../support/bytes.js";
import { fail } from "../support/diagnostics.js";
import type { Environment, Host } from "../support/host.js";

export interface ShellJob {
  /** An empty folder of the job's own, in which it runs. */
  readonly folder: Bytes;
  /** One shell command. */
  readonly command: Bytes;
}

export interface JobResult {
  readonly status: number;
  readonly stdout: Bytes;
  readonly stderr: Bytes;
}

// Each worker walks the whole list and takes the jobs whose status file it is the first to create.
const WORKERS = `
work() {
  for folder; do
    cd "$folder" || continue
    set -C; true 2>/dev/null >.status || { set +C; continue; }; set +C
    (. ./.command) </dev/null >.stdout 2>.stderr
    echo $? >.status
  done
}
workers=$1; shift
while [ $((workers -= 1)) -gt 0 ]; do work "$@" & done
work "$@"
wait`;

/** Runs commands on all cores. The Host is synchronous, so one shell starts them all. */
export function runSideBySide(host: Host, jobs: readonly ShellJob[], environment: Environment): JobResult[] {
  if (jobs.length === 0) return [];
  for (const { folder, command } of jobs) {
    host.remove(`${folder}/.status`);
    host.writeFile(`${folder}/.command`, `${command}\n`);
  }
  const workers = `${Math.min(jobs.length, availableParallelism() + 1)}`;
  const argv = ["/bin/sh", "-c", WORKERS, "sh", workers, ...jobs.map((job) => job.folder)];
  const shell = host.run({ argv, cwd: "/", environment });
  return jobs.map(({ folder }) => {
    const read = (name: string): Bytes => host.readFile(`${folder}/${name}`) ?? "";
    const status = Number.parseInt(read(".status"));
    if (Number.isNaN(status)) fail("compiler-failed", `cannot run the compiler: ${shell.failure ?? shell.stderr}`);
    return { status, stdout: read(".stdout"), stderr: read(".stderr") };
  });
}
