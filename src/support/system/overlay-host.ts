import type { Bytes } from "../bytes.js";
import { getOrCreate, unique } from "../collections.js";
import { fail } from "../diagnostics.js";
import {
  type Environment,
  type FileStatus,
  type Host,
  type ProcessRequest,
  type ProcessResult,
  walk,
  type Witness,
} from "../host.js";
import { absolute, basename, dirname, isInside } from "../paths.js";

export interface OverlayRoots {
  /** Writes below this folder are real. */
  readonly scratch: Bytes;
  /** Writes below this folder are only remembered. Writes anywhere else are refused. */
  readonly protectedTree: Bytes;
  /** A folder in scratch space that holds the remembered files. */
  readonly shadow: Bytes;
}

/** As the kernel's, past which a chain of links counts as a loop. */
const MOST_LINKS = 40;

const DISCARD = "/dev/null";

const PROMISED_FOLDER: FileStatus = { kind: "directory", mode: 0o755, size: 0, modifiedMs: 0 };

/** Lets a project believe that it changes its source tree, while the user's files stay as they are. */
export class OverlayHost implements Host {
  private readonly written = new Set<Bytes>();
  private readonly removed = new Set<Bytes>();
  /** The folders that were asked for lazily and may not be on disk yet: their names, by parent. */
  private readonly promised = new Map<Bytes, Set<Bytes>>();

  constructor(
    readonly base: Host,
    private readonly roots: OverlayRoots,
  ) {}

  get environment(): Environment {
    return this.base.environment;
  }

  get witness(): Witness | undefined {
    return this.base.witness;
  }

  /** The paths in the protected tree that the project wrote or removed. */
  changedPaths(): Bytes[] {
    return unique([...this.written, ...this.removed]).sort();
  }

  /** Where another process finds what the project sees at `path`; undefined when it was removed. */
  locate(path: Bytes): Bytes | undefined {
    if (this.isUnchanged) return path;
    const normal = absolute("/", path);
    if (this.written.has(normal)) return this.roots.shadow + normal;
    for (let folder = normal; this.removed.size > 0 && folder !== "/"; folder = dirname(folder)) {
      if (this.removed.has(folder)) return undefined;
    }
    return path;
  }

  readFile(path: Bytes, most?: number): Bytes | undefined {
    return this.read(path, true, (located) => this.base.readFile(located, most));
  }

  status(path: Bytes): FileStatus | undefined {
    return this.read(path, true, (located) => this.base.status(located)) ?? this.promisedStatus(path);
  }

  linkStatus(path: Bytes): FileStatus | undefined {
    return this.read(path, false, (located) => this.base.linkStatus(located)) ?? this.promisedStatus(path);
  }

  readLink(path: Bytes): Bytes | undefined {
    return this.read(path, false, (located) => this.base.readLink(located));
  }

  realPath(path: Bytes): Bytes | undefined {
    const real = this.read(path, true, (located) => this.base.realPath(located));
    if (real === undefined) return this.promisedStatus(path) && absolute("/", path);
    return isInside(this.roots.shadow, real) ? real.slice(this.roots.shadow.length) : real;
  }

  readDirectory(path: Bytes): Bytes[] | undefined {
    const names = this.read(path, true, (located) => this.base.readDirectory(located));
    if (!names && !this.promisedStatus(path)) return undefined;
    const promised = this.promised.get(absolute("/", path)) ?? [];
    if (this.isUnchanged) return unique([...(names ?? []), ...promised]).sort();
    const folder = this.throughLinks(path, true);
    const kept = (names ?? []).filter((name) => this.locate(`${folder}/${name}`) !== undefined);
    const added = this.base.readDirectory(this.roots.shadow + folder) ?? [];
    return unique([...kept, ...promised, ...added.filter((name) => this.written.has(`${folder}/${name}`))]).sort();
  }

  writeFile(path: Bytes, content: Bytes, mode?: number): void {
    const place = this.throughLinks(path, true);
    if (place === DISCARD) return;
    const keptMode = mode ?? (this.isReal(place) ? undefined : this.status(place)?.mode);
    this.base.writeFile(this.claim(place), content, keptMode);
  }

  appendFile(path: Bytes, content: Bytes): void {
    const place = this.throughLinks(path, true);
    if (this.isReal(place) || this.written.has(place)) this.base.appendFile(this.claim(place), content);
    else this.writeFile(place, (this.readFile(place) ?? "") + content);
  }

  makeDirectory(path: Bytes, { lazily = false } = {}): void {
    if (lazily && this.isReal(path)) return this.promise(path);
    const isThere = this.read(path, true, (located) => this.base.status(located))?.kind === "directory";
    if (!isThere) this.base.makeDirectory(this.claim(this.throughLinks(path, false)));
  }

  makeLink(path: Bytes, target: Bytes): void {
    this.keepPromises();
    this.base.makeLink(this.claim(this.throughLinks(path, false)), target);
  }

  setMode(path: Bytes, mode: number): void {
    const place = this.throughLinks(path, true);
    if (this.promisedStatus(place)) this.keepPromises();
    const content = this.isReal(place) ? undefined : this.readFile(place);
    if (content !== undefined) this.writeFile(place, content, mode);
    else if (this.isReal(place)) this.base.setMode(place, mode);
  }

  /** A file of the protected tree keeps its time: touching it is no change that make should repeat. */
  setModified(path: Bytes, milliseconds: number): void {
    const place = this.throughLinks(path, true);
    if (this.promisedStatus(place)) this.keepPromises();
    if (this.isReal(place) || this.written.has(place)) this.base.setModified(this.claim(place), milliseconds);
  }

  rename(oldPath: Bytes, newPath: Bytes): void {
    this.keepPromises();
    const [from, to] = [this.throughLinks(oldPath, false), this.throughLinks(newPath, false)];
    if (this.isReal(from) && this.isReal(to)) return this.base.rename(from, to);
    const status = this.linkStatus(from) ?? fail("file-system", `cannot rename ${from}: no such file or directory`);
    if (from === to) return;
    const below = status.kind === "directory" ? [...walk(this, from)] : [];
    for (const entry of [{ path: from, status }, ...below]) {
      const destination = to + entry.path.slice(from.length);
      if (entry.status.kind === "directory") this.makeDirectory(destination);
      else if (entry.status.kind === "link") this.makeLink(destination, this.readLink(entry.path) ?? "");
      else this.writeFile(destination, this.readFile(entry.path) ?? "", entry.status.mode);
    }
    this.remove(from);
  }

  remove(path: Bytes): void {
    if (this.promisedStatus(path) || this.promised.has(path)) this.keepPromises();
    const place = this.throughLinks(path, false);
    if (this.isReal(place)) return this.base.remove(place);
    if (!this.linkStatus(place)) return;
    this.expectProtected(place);
    for (const written of this.written) if (isInside(place, written)) this.written.delete(written);
    this.base.remove(this.roots.shadow + place);
    if (this.base.linkStatus(place)) this.removed.add(place);
  }

  run(request: ProcessRequest): ProcessResult {
    this.keepPromises();
    // A program is told where the remembered files are, as far as its arguments name them.
    const argv = request.argv.map((arg) => {
      const path = absolute(request.cwd, arg);
      return this.written.has(path) ? this.roots.shadow + path : arg;
    });
    return this.base.run({ ...request, argv, cwd: this.locate(request.cwd) ?? request.cwd });
  }

  private get isUnchanged(): boolean {
    return this.written.size === 0 && this.removed.size === 0;
  }

  private read<T>(path: Bytes, followsLast: boolean, reader: (located: Bytes) => T | undefined): T | undefined {
    if (this.isUnchanged) return reader(path);
    const place = this.throughLinks(path, followsLast);
    const located = this.locate(place);
    if (located === undefined) return undefined;
    // The system knows best what ".." after one of the user's own links means.
    return reader(located === place && place === absolute("/", path) ? path : located);
  }

  /**
   * The path that is really meant, after the links that the project made. Without this, a write through a link in the
   * build folder could reach the user's files.
   */
  private throughLinks(path: Bytes, followsLast: boolean, followed = 0): Bytes {
    const normal = absolute("/", path);
    const { scratch } = this.roots;
    const start = isInside(scratch, normal) ? scratch.length : 0;
    for (let end = normal.indexOf("/", start + 1); followed < MOST_LINKS; end = normal.indexOf("/", end + 1)) {
      if (end < 0 && !followsLast) break;
      const head = end < 0 ? normal : normal.slice(0, end);
      const located = start > 0 ? head : this.written.has(head) ? this.roots.shadow + head : undefined;
      if (located !== undefined && this.base.linkStatus(located)?.kind === "link") {
        const target = absolute(dirname(head), this.base.readLink(located) ?? "");
        return this.throughLinks(target + normal.slice(head.length), followsLast, followed + 1);
      }
      if (end < 0) break;
    }
    return normal;
  }

  private promise(folder: Bytes): void {
    for (let child = folder; child !== this.roots.scratch; child = dirname(child)) {
      getOrCreate(this.promised, dirname(child), () => new Set()).add(basename(child));
    }
  }

  private promisedStatus(path: Bytes): FileStatus | undefined {
    if (this.promised.size === 0) return undefined;
    const normal = absolute("/", path);
    return this.promised.get(dirname(normal))?.has(basename(normal)) ? PROMISED_FOLDER : undefined;
  }

  private keepPromises(): void {
    const folders = [...this.promised].flatMap(([parent, names]) => [...names].map((name) => `${parent}/${name}`));
    this.promised.clear();
    for (const folder of folders) this.makeDirectory(folder);
  }

  private isReal(place: Bytes): boolean {
    return isInside(this.roots.scratch, place);
  }

  private expectProtected(place: Bytes): void {
    if (isInside(this.roots.protectedTree, place)) return;
    fail("write-outside", `the project writes to ${place}, outside its source and build folders`, {
      help: "converting never changes files there; make the write conditional, or point it into the build folder",
    });
  }

  /** Records a write, with the folders it brings into being, and says where it really goes. */
  private claim(place: Bytes): Bytes {
    if (this.isReal(place)) return place;
    this.expectProtected(place);
    for (let folder = dirname(place); !this.status(folder); folder = dirname(folder)) this.written.add(folder);
    this.written.add(place);
    return this.roots.shadow + place;
  }
}
