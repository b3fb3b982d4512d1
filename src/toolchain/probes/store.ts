// Keeps answers between runs: one file for each, written whole and then renamed, so processes need no lock.
import { randomUUID } from "node:crypto";
import { hashOf } from "../../support/builtins/hashes.js";
import type { Bytes } from "../../support/bytes.js";
import { ProjectError } from "../../support/diagnostics.js";
import type { Host } from "../../support/host.js";

/** Raise it when the records, or the way that answers are reached, change. */
const FORMAT = "probes-3";

/** Stands for the scratch folder, which differs from run to run. It is no byte, so nothing else can spell it. */
const SCRATCH = "\\u0100";

/** CMAKE2MAKE_CACHE names the folder, or is "off". */
function cacheFolder({ environment }: Host): Bytes | undefined {
  const chosen = environment.get("CMAKE2MAKE_CACHE");
  const home = environment.get("HOME");
  const base = environment.get("XDG_CACHE_HOME") || (home && `${home}/.cache`);
  const folder = chosen || (base && `${base}/cmake2make`);
  return folder && folder !== "off" ? `${folder}/${FORMAT}` : undefined;
}

export class Store<Record> {
  private readonly folder: Bytes | undefined;

  constructor(
    private readonly host: Host,
    private readonly scratch: Bytes,
  ) {
    this.folder = cacheFolder(host);
  }

  /** The same for equal values, in whatever scratch folder they were made. */
  keyOf(value: unknown): string {
    return hashOf("SHA256", this.encode(value)).slice(0, 40);
  }

  read(key: string): Record | undefined {
    const text = this.folder && this.host.readFile(`${this.folder}/${key}`);
    const body = text?.slice(text.indexOf("\n") + 1);
    if (!body || !text?.startsWith(`${hashOf("SHA1", body)}\n`)) return undefined;
    return JSON.parse(body, (_, value: unknown) =>
      typeof value === "string" ? value.replaceAll("\u0100", this.scratch) : value,
    ) as Record;
  }

  write(key: string, record: Record): void {
    if (!this.folder) return;
    const body = this.encode(record);
    const draft = `${this.folder}/${key}.${randomUUID()}`;
    try {
      this.host.writeFile(draft, `${hashOf("SHA1", body)}\n${body}`);
      this.host.rename(draft, `${this.folder}/${key}`);
    } catch (error) {
      // A cache that cannot be written only costs time.
      if (!(error instanceof ProjectError)) throw error;
    }
  }

  private encode(value: unknown): Bytes {
    return JSON.stringify(value).replaceAll(JSON.stringify(this.scratch).slice(1, -1), SCRATCH);
  }
}
