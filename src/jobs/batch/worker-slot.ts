import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { remark } from "../messages.js";
import type { BatchEntry } from "./result.js";
import type { Outcome, Task } from "./worker.js";

/** A worker is replaced after this many projects, so that whatever its caches hold stays bounded. */
const PROJECTS_FOR_EACH_WORKER = 100;
const WORKER_HEAP_MB = 2048;
/** Time for a worker that is writing a conversion to finish that. */
const GRACE_MS = 3000;

/** One of the processes that convert side by side. It is started again whenever a project took it down. */
export class WorkerSlot {
  private worker: ChildProcess | undefined;
  private served = 0;

  constructor(
    private readonly timeoutSeconds: number,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** Undefined when the batch was stopped. */
  async run(task: Task): Promise<Outcome | undefined> {
    if (this.served++ % PROJECTS_FOR_EACH_WORKER === 0) await this.stop();
    if (this.signal?.aborted) return undefined;
    const started = performance.now();
    const ending = await this.ask((this.worker ??= startWorker()), task);
    const seconds = Math.round((performance.now() - started) / 10) / 100;
    if (typeof ending === "object" && "entry" in ending) return { ...ending, entry: { ...ending.entry, seconds } };
    await this.stop();
    return ending === "aborted" ? undefined : { entry: { ...this.casualty(task, ending), seconds } };
  }

  /** Ends the worker together with the compilers and makes that it started. */
  async stop(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    if (worker?.pid === undefined) return;
    const isRunning = worker.exitCode === null && worker.signalCode === null;
    const group = -worker.pid;
    const insist = setTimeout(() => signalGroup(group, "SIGKILL"), GRACE_MS);
    signalGroup(group, "SIGTERM");
    if (isRunning) await once(worker, "exit");
    clearTimeout(insist);
    signalGroup(group, "SIGKILL");
  }

  private ask(worker: ChildProcess, task: Task): Promise<Ending> {
    return new Promise((resolve) => {
      const end = (ending: Ending): void => {
        clearTimeout(timer);
        this.signal?.removeEventListener("abort", onAbort);
        worker.off("message", end).off("exit", onExit).off("error", onError);
        resolve(ending);
      };
      const onAbort = (): void => end("aborted");
      const onExit = (status: number | null, signal: string | null): void =>
        end({ crash: signal ?? `exit status ${status}` });
      const onError = (error: Error): void => end({ crash: error.message });
      const timer = setTimeout(() => end("timed-out"), Math.min(this.timeoutSeconds * 1000, 2 ** 31 - 1));
      this.signal?.addEventListener("abort", onAbort);
      worker.on("message", end).on("exit", onExit).on("error", onError).send(task);
    });
  }

  private casualty({ project }: Task, ending: "timed-out" | { crash: string }): Omit<BatchEntry, "seconds"> {
    const verdict = ending === "timed-out" ? ending : "crashed";
    const error =
      ending === "timed-out"
        ? remark(
            "error",
            verdict,
            `it was not done after ${this.timeoutSeconds} s`,
            "--timeout gives each project longer",
          )
        : remark("error", verdict, `its process ended with ${ending.crash}`, "convert it alone to see why");
    return { path: project.path, ok: false, verdict, verified: false, targets: 0, warnings: 0, errors: [error] };
  }
}

type Ending = Outcome | "aborted" | "timed-out" | { readonly crash: string };

function startWorker(): ChildProcess {
  return fork(fileURLToPath(new URL("./batch-worker.js", import.meta.url)), {
    // In a process group of its own, which can be ended whole.
    detached: true,
    stdio: ["ignore", "ignore", "ignore", "ipc"],
    serialization: "advanced",
    execArgv: [`--max-old-space-size=${WORKER_HEAP_MB}`],
  }).on("error", () => undefined);
}

function signalGroup(group: number, signal: NodeJS.Signals): void {
  try {
    process.kill(group, signal);
  } catch {
    // Nothing of it is left.
  }
}
