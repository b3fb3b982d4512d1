import type { Bytes } from "../bytes.js";
import type { Environment, FileStatus, Host, ProcessRequest, ProcessResult, Witness } from "../host.js";
import { basename, dirname } from "../paths.js";
import { WriteWatcher } from "./write-watcher.js";

/** The system refuses a longer one, and each of its folders would be a call deep. */
const LONGEST_PATH = 4096;

/**
 * Asks the system once what is at a path. Evaluations look at the same files again and again, and write only in
 * scratch space, of which nothing is remembered. A program may write anywhere, so running one forgets all.
 */
export class RememberingHost extends WriteWatcher implements Host {
  private readonly entries = new Map<Bytes, FileStatus | "absent" | "volatile">();
  private readonly scratchName: Bytes;

  constructor(
    private readonly base: Host,
    scratch: Bytes,
  ) {
    super();
    this.scratchName = basename(scratch);
  }

  get environment(): Environment {
    return this.base.environment;
  }

  get witness(): Witness | undefined {
    return this.base.witness;
  }

  status(path: Bytes): FileStatus | undefined {
    const entry = this.entry(path);
    if (entry === "absent") return undefined;
    return entry === "volatile" || entry.kind === "link" ? this.base.status(path) : entry;
  }

  linkStatus(path: Bytes): FileStatus | undefined {
    const entry = this.entry(path);
    return entry === "volatile" ? this.base.linkStatus(path) : entry === "absent" ? undefined : entry;
  }

  readFile(path: Bytes, most?: number): Bytes | undefined {
    return this.base.readFile(path, most);
  }

  readDirectory(path: Bytes): Bytes[] | undefined {
    return this.entry(path) === "absent" ? undefined : this.base.readDirectory(path);
  }

  readLink(path: Bytes): Bytes | undefined {
    return this.linkStatus(path)?.kind === "link" ? this.base.readLink(path) : undefined;
  }

  realPath(path: Bytes): Bytes | undefined {
    return this.entry(path) === "absent" ? undefined : this.base.realPath(path);
  }

  run(request: ProcessRequest): ProcessResult {
    this.entries.clear();
    return this.base.run(request);
  }

  protected changing(...paths: Bytes[]): Host {
    if (!paths.every((path) => path.includes(this.scratchName))) this.entries.clear();
    return this.base;
  }

  private entry(path: Bytes): FileStatus | "absent" | "volatile" {
    const isOdd = !path.startsWith("/") || path.endsWith("/") || path.length > LONGEST_PATH;
    if (isOdd || path.includes(this.scratchName)) return "volatile";
    let entry = this.entries.get(path);
    if (entry === undefined) this.entries.set(path, (entry = this.look(path)));
    return entry;
  }

  private look(path: Bytes): FileStatus | "absent" | "volatile" {
    const folder = dirname(path);
    const parent = folder === "/" ? undefined : this.entry(folder);
    if (typeof parent === "string") return parent;
    const status = this.base.linkStatus(path);
    // A link may lead into scratch space, now or once its target is made.
    const isVolatile = status?.kind === "link" && (this.base.realPath(path)?.includes(this.scratchName) ?? true);
    return isVolatile ? "volatile" : (status ?? "absent");
  }
}
