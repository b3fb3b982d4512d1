import type { Bytes } from "./bytes.js";
import type { Origin, SourceRange } from "./source.js";

export type Severity = "error" | "warning" | "note";

/** A diagnostic before anyone has decided how grave it is. */
export interface Problem {
  /** Stable, in kebab case, and listed in docs/diagnostics.md. */
  readonly id: string;
  readonly message: Bytes;
  /** The command at fault, which gives the call stack. */
  readonly origin?: Origin;
  /** What to underline, where that is narrower than the command or there is no command. */
  readonly range?: SourceRange;
  readonly notes?: readonly Bytes[];
  /** What the user can do about it. */
  readonly help?: Bytes;
}

export interface Diagnostic extends Problem {
  readonly severity: Severity;
}

/** A fault in the user's project that stops the job. Jobs turn it into a diagnostic. */
export class ProjectError extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

/**
 * Stops with an error. While a command runs, the interpreter adds that command's origin, so code below a
 * command need not pass one.
 */
export function fail(id: string, message: Bytes, details: Omit<Problem, "id" | "message"> = {}): never {
  throw new ProjectError({ id, message, ...details });
}

/** Collects the diagnostics of one job. A repeat of the same message at the same place is dropped. */
export class Diagnostics {
  readonly all: Diagnostic[] = [];
  private readonly seen = new Set<string>();

  add(diagnostic: Diagnostic): void {
    const range = diagnostic.range ?? diagnostic.origin?.range;
    const key = [diagnostic.id, diagnostic.message, range?.file.path, range?.start].join("\0");
    if (this.seen.has(key)) return;
    this.seen.add(key);
    this.all.push(diagnostic);
  }

  /** An error after which it is still useful to go on; the job fails in the end. */
  error(problem: Problem): void {
    this.add({ ...problem, severity: "error" });
  }

  warn(problem: Problem): void {
    this.add({ ...problem, severity: "warning" });
  }

  note(problem: Problem): void {
    this.add({ ...problem, severity: "note" });
  }

  get hasErrors(): boolean {
    return this.all.some((diagnostic) => diagnostic.severity === "error");
  }

  /** Runs `work`; a ProjectError becomes a diagnostic and the result undefined. */
  capture<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof ProjectError)) throw error;
      this.error(error.problem);
      return undefined;
    }
  }
}
