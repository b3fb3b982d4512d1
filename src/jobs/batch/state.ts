// What --resume reads: a header line, then one line of JSON for each project that is done.
import { createHash } from "node:crypto";
import { appendFileSync } from "node:fs";
import { homedir } from "node:os";
import { type Bytes, fromUnicode, toUnicode } from "../../support/bytes.js";
import { type Diagnostics, fail, ProjectError } from "../../support/diagnostics.js";
import type { Host } from "../../support/host.js";
import { nativePath } from "../../support/system/system-host.js";
import { absolutePath } from "../options.js";
import type { BatchEntry } from "./result.js";

const STATE_VERSION = 1;
const HEADER_START = '{"format":"cmake2make-batch-state",';

export class BatchState {
  private readonly path: Bytes;
  private readonly header: string;
  private isWritable = true;

  constructor(
    private readonly host: Host,
    file: string | undefined,
    /** Everything that the results depend on. */
    settings: object,
    private readonly diagnostics: Diagnostics,
  ) {
    const key = createHash("sha256").update(JSON.stringify(settings)).digest("hex").slice(0, 16);
    const home = host.environment.get("XDG_STATE_HOME") || `${fromUnicode(homedir())}/.local/state`;
    this.path = file === undefined ? `${home}/cmake2make/batch-${key}.jsonl` : absolutePath(file);
    this.header = `${HEADER_START}"version":${STATE_VERSION},"settings":"${key}"}`;
  }

  /** Begins the record, and gives what is done already. */
  start(isResumed: boolean): BatchEntry[] {
    // The piece after the last line end is empty, or a line that an interrupt cut short.
    const text = this.host.readFile(this.path) ?? "";
    const [header = this.header, ...lines] = text.split("\n").slice(0, -1).map(toUnicode);
    if (text !== "" && !text.startsWith(HEADER_START)) fail("bad-state", `${this.path} is not the state of a batch`);
    if (isResumed && header !== this.header) {
      fail("bad-state", `${this.path} is from a batch with other options, or from another version of cmake2make`, {
        help: "give the same options again, or start afresh without --resume",
      });
    }
    const entries = isResumed ? lines.flatMap(parseEntry) : [];
    this.rewrite(entries);
    return entries;
  }

  add(entry: BatchEntry): void {
    this.attempt(() => appendFileSync(nativePath(this.path), `${JSON.stringify(entry)}\n`));
  }

  /** After a batch that ran to its end, --resume has only the failures left to try. */
  forgetFailures(entries: readonly BatchEntry[]): void {
    this.rewrite(entries.filter((entry) => entry.ok));
  }

  private rewrite(entries: readonly BatchEntry[]): void {
    const lines = [this.header, ...entries.map((entry) => JSON.stringify(entry))];
    this.attempt(() => this.host.writeFile(this.path, fromUnicode(`${lines.join("\n")}\n`)));
  }

  /** The batch is worth more than the record of it. */
  private attempt(write: () => void): void {
    try {
      if (this.isWritable) write();
    } catch (error) {
      this.isWritable = false;
      const reason = error instanceof ProjectError ? error.message : `cannot write ${this.path}`;
      this.diagnostics.warn({
        id: "no-state",
        message: `${reason}, so this batch cannot be resumed`,
        help: "name another file with --state",
      });
    }
  }
}

/** A project whose line is damaged is simply done again. */
function parseEntry(line: string): BatchEntry[] {
  try {
    const entry = JSON.parse(line) as BatchEntry;
    return Array.isArray(entry.errors) ? [entry] : [];
  } catch {
    return [];
  }
}
