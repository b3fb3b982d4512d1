import type { Bytes } from "../../support/bytes.js";
import type { Environment, FileStatus, Host, ProcessRequest, ProcessResult } from "../../support/host.js";
import { WriteWatcher } from "../../support/system/write-watcher.js";
import type { Journal } from "./journal.js";
import { contentDigest, kindDigest, stampDigest } from "./observations.js";

/** Tells a journal of all that goes through it. */
export class RecordingHost extends WriteWatcher implements Host {
  readonly environment: Environment;

  constructor(
    private readonly base: Host,
    readonly witness: Journal,
  ) {
    super();
    this.environment = base.environment;
  }

  readFile(path: Bytes, most?: number): Bytes | undefined {
    const content = this.base.readFile(path, most);
    if (this.witness.minds(path)) this.witness.sawLook("content", path, contentDigest(content), most);
    return content;
  }

  status(path: Bytes): FileStatus | undefined {
    return this.watched("status", path, this.base.status(path));
  }

  linkStatus(path: Bytes): FileStatus | undefined {
    return this.watched("linkStatus", path, this.base.linkStatus(path));
  }

  readDirectory(path: Bytes): Bytes[] | undefined {
    const names = this.base.readDirectory(path);
    if (this.witness.minds(path)) this.witness.sawLook("names", path, contentDigest(names?.join("/")));
    return names;
  }

  readLink(path: Bytes): Bytes | undefined {
    const target = this.base.readLink(path);
    if (this.witness.minds(path)) this.witness.sawLook("link", path, target ?? "");
    return target;
  }

  realPath(path: Bytes): Bytes | undefined {
    const real = this.base.realPath(path);
    if (this.witness.minds(path)) this.witness.sawLook("realPath", path, real ?? "");
    return real;
  }

  override makeLink(path: Bytes, target: Bytes): void {
    // Through a link that leaves scratch space, any file could be read unseen.
    const leadsDown = !target.startsWith("/") && !target.includes("..");
    this.changing(path, leadsDown ? path : target).makeLink(path, target);
  }

  run(request: ProcessRequest): ProcessResult {
    const isCheck = request.kind === "check";
    const listing = (): string | undefined => (isCheck ? this.base.readDirectory(request.cwd)?.join("/") : undefined);
    const program = isCheck ? this.base.readFile(request.argv[0] ?? "") : undefined;
    const before = listing();
    const result = this.base.run(request);
    // A file that a check leaves is part of its answer.
    if (listing() !== before) this.witness.sawUnrepeatable();
    this.witness.sawProcess({ ...request, environment: request.environment ?? this.environment }, result, program);
    return result;
  }

  protected changing(...paths: Bytes[]): Host {
    for (const path of paths) this.witness.sawWrite(path);
    return this.base;
  }

  private watched(way: "status" | "linkStatus", path: Bytes, status: FileStatus | undefined): FileStatus | undefined {
    if (!this.witness.minds(path)) return status;
    this.witness.sawLook(way, path, kindDigest(status));
    const stamp = way === "status" ? "stamp" : "linkStamp";
    return status && new WatchedStatus(status, () => this.witness.sawLook(stamp, path, stampDigest(status)));
  }
}

/** Says when its size or time is read. Until then, editing the file changes nothing that was learned here. */
class WatchedStatus implements FileStatus {
  readonly kind: FileStatus["kind"];
  readonly mode: number;
  readonly isSpecial: boolean | undefined;

  constructor(
    private readonly status: FileStatus,
    private readonly onStampRead: () => void,
  ) {
    ({ kind: this.kind, mode: this.mode, isSpecial: this.isSpecial } = status);
  }

  get size(): number {
    this.onStampRead();
    return this.status.size;
  }

  get modifiedMs(): number {
    this.onStampRead();
    return this.status.modifiedMs;
  }
}
