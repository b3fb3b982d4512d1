// Results go to standard output; diagnostics and progress go to standard error.
import type { Message } from "../jobs/messages.js";
import { formatDiagnostic } from "../report/diagnostics.js";
import { coloured, type Paint, plain, printable } from "../report/paint.js";
import { paintPatch, patchText } from "../report/patch-lines.js";
import { nearPath } from "../report/summary.js";

export interface Verbosity {
  readonly quiet?: boolean;
  readonly verbose?: boolean;
}

/** A job that is done sooner shows no progress line. */
const PATIENCE_MS = 300;

export class Terminal {
  private showsProgress = false;

  constructor(private readonly verbosity: Verbosity) {}

  paint(stream: "stdout" | "stderr"): Paint {
    return isLive(stream) && !process.env.NO_COLOR ? coloured : plain;
  }

  write(stream: "stdout" | "stderr", output: string | Uint8Array): void {
    this.clearProgress();
    process[stream].write(output);
  }

  result(output: string | Uint8Array): void {
    this.write("stdout", output);
  }

  remark(text: string): void {
    this.write("stderr", text);
  }

  /** A pipe gets the exact bytes. */
  patch(bytes: Uint8Array): void {
    this.result(isLive("stdout") ? paintPatch(printable(patchText(bytes)), this.paint("stdout")) : bytes);
  }

  /** A step of a long job: a line in a log, and on a terminal one that the next replaces, unless it `lasts`. */
  milestone(text: string, { lasts }: { lasts: boolean }): void {
    if (lasts || (!isLive("stderr") && !this.verbosity.quiet)) this.remark(`${printable(text)}\n`);
    else this.onProgress(text);
  }

  diagnostics(messages: readonly Message[], source: string): void {
    const style = { paint: this.paint("stderr"), base: nearPath(process.cwd(), source) };
    for (const message of messages) {
      if (message.severity === "error" || !this.verbosity.quiet) this.remark(formatDiagnostic(message, style));
    }
  }

  /** What the project prints with message(): STATUS lines pass by as progress unless --verbose keeps them. */
  readonly onPrint = (stream: "stdout" | "stderr", text: string): void => {
    if (this.verbosity.verbose || (stream === "stderr" && !this.verbosity.quiet)) this.remark(printable(text));
    else this.showProgress(text.replace(/^-- /, ""));
  };

  readonly onProgress = (activity: string): void => {
    if (this.verbosity.verbose) this.remark(`cmake2make: ${printable(activity)}\n`);
    else this.showProgress(activity);
  };

  clearProgress(): void {
    if (this.showsProgress) process.stderr.write("\r\x1b[K");
    this.showsProgress = false;
  }

  private showProgress(activity: string): void {
    const words = activity.replace(/\s+/g, " ").trim();
    if (words === "" || this.verbosity.quiet || !isLive("stderr") || performance.now() < PATIENCE_MS) return;
    const line = `[${Math.floor(performance.now() / 1000)} s] ${printable(words)}`;
    process.stderr.write(`\r\x1b[K${line.slice(0, (process.stderr.columns || 80) - 1)}`);
    this.showsProgress = true;
  }
}

function isLive(stream: "stdout" | "stderr"): boolean {
  return process[stream].isTTY && process.env.TERM !== "dumb";
}
