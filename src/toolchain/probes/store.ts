// Keeps answers between runs.
import { hashOf } from "../../support/builtins/hashes.js";
import type { Bytes } from "../../support/bytes.js";
import type { Host } from "../../support/host.js";
import { CacheFolder } from "../../support/system/cache-folder.js";

/** Raise it when the records, or the way that answers are reached, change. */
export const PROBES_FOLDER = "probes-3";

/** Stands for the scratch folder, which differs from run to run. It is no byte, so nothing else can spell it. */
const SCRATCH = "\\u0100";

export class Store<Record> {
  private readonly folder: CacheFolder;

  constructor(
    host: Host,
    private readonly scratch: Bytes,
  ) {
    this.folder = new CacheFolder(host, PROBES_FOLDER);
  }

  /** The same for equal values, in whatever scratch folder they were made. */
  keyOf(value: unknown): string {
    return hashOf("SHA256", this.encode(value)).slice(0, 40);
  }

  read(key: string): Record | undefined {
    const body = this.folder.read(key);
    if (body === undefined) return undefined;
    return JSON.parse(body, (_, value: unknown) =>
      typeof value === "string" ? value.replaceAll("\u0100", this.scratch) : value,
    ) as Record;
  }

  write(key: string, record: Record): void {
    this.folder.write(key, this.encode(record));
  }

  private encode(value: unknown): Bytes {
    return JSON.stringify(value).replaceAll(JSON.stringify(this.scratch).slice(1, -1), SCRATCH);
  }
}
