import type { Bytes } from "./bytes.js";
import { unique } from "./collections.js";
import { fail } from "./diagnostics.js";
import { type Environment, type FileStatus, type Host, type ProcessRequest, type ProcessResult, walk } from "./host.js";
import { absolute, basename, dirname, isInside } from "./paths.js";

export interface OverlayRoots {
  /** Writes below this folder are real. */
  readonly scratch: Bytes;
  /** Writes below this folder are only remembered. Writes anywhere else are refused. */
  readonly protectedTree: Bytes;
  /** A folder in scratch space that holds the remembered files. */
  readonly shadow: Bytes;
}

/** Lets a project believe that it changes its source tree, while the user's files stay as they are. */
export class OverlayHost implements Host {
  private readonly written = new Set<Bytes>();
  private readonly removed = new Set<Bytes>();

  constructor(
    readonly base: Host,
    private readonly roots: OverlayRoots,
  ) {}

  get environment(): Environment {
    return this.base.environment;
  }

  /** The paths in the protected tree that the project wrote or removed. */
  changedPaths(): Bytes[] {
    return unique([...this.written, ...this.removed]).sort();
  }

  /** Where another process finds what the project sees at `path`; undefined when it was removed. */
  locate(path: Bytes): Bytes | undefined {
    if (this.written.size === 0 && this.removed.size === 0) return path;
    const normal = absolute("/", path);
    if (this.written.has(normal)) return this.roots.shadow + normal;
    return [...this.removed].some((gone) => isInside(gone, normal)) ? undefined : path;
  }

  readFile(path: Bytes, most?: number): Bytes | undefined {
    return this.read(path, (located) => this.base.readFile(located, most));
  }

  status(path: Bytes): FileStatus | undefined {
    return this.read(this.followShadowLink(path), (located) => this.base.status(located));
  }

  linkStatus(path: Bytes): FileStatus | undefined {
    return this.read(path, (located) => this.base.linkStatus(located));
  }

  readLink(path: Bytes): Bytes | undefined {
    return this.read(path, (located) => this.base.readLink(located));
  }

  realPath(path: Bytes): Bytes | undefined {
    return this.read(path, (located) => (located === path ? this.base.realPath(path) : absolute("/", path)));
  }

  readDirectory(path: Bytes): Bytes[] | undefined {
    const names = this.read(path, (located) => this.base.readDirectory(located));
    if (!names || (this.written.size === 0 && this.removed.size === 0)) return names;
    const folder = absolute("/", path);
    const added = [...this.written].filter((written) => dirname(written) === folder).map(basename);
    return unique([...names.filter((name) => this.locate(`${folder}/${name}`) !== undefined), ...added]).sort();
  }

  writeFile(path: Bytes, content: Bytes, mode?: number): void {
    const keptMode = mode ?? (this.isReal(path) ? undefined : this.status(path)?.mode);
    this.base.writeFile(this.claim(path), content, keptMode);
  }

  appendFile(path: Bytes, content: Bytes): void {
    if (this.isReal(path) || this.written.has(path)) this.base.appendFile(this.claim(path), content);
    else this.writeFile(path, (this.readFile(path) ?? "") + content);
  }

  makeDirectory(path: Bytes): void {
    if (this.status(path)?.kind !== "directory") this.base.makeDirectory(this.claim(path));
  }

  makeLink(path: Bytes, target: Bytes): void {
    this.base.makeLink(this.claim(path), target);
  }

  setMode(path: Bytes, mode: number): void {
    const content = this.isReal(path) ? undefined : this.readFile(path);
    if (content !== undefined) this.writeFile(path, content, mode);
    else if (this.isReal(path)) this.base.setMode(path, mode);
  }

  /** A file of the protected tree keeps its time: touching it is no change that make should repeat. */
  setModified(path: Bytes, milliseconds: number): void {
    if (this.isReal(path) || this.written.has(path)) this.base.setModified(this.claim(path), milliseconds);
  }

  rename(from: Bytes, to: Bytes): void {
    if (this.isReal(from) && this.isReal(to)) return this.base.rename(from, to);
    const status = this.linkStatus(from) ?? fail("file-system", `cannot rename ${from}: no such file or directory`);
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
    if (this.isReal(path)) return this.base.remove(path);
    if (!this.linkStatus(path)) return;
    const normal = this.permitted(path);
    for (const written of this.written) if (isInside(normal, written)) this.written.delete(written);
    this.base.remove(this.roots.shadow + normal);
    if (this.base.linkStatus(normal)) this.removed.add(normal);
  }

  run(request: ProcessRequest): ProcessResult {
    // A program is told where the remembered files are, as far as its arguments name them.
    const argv = request.argv.map((arg) => {
      const path = absolute(request.cwd, arg);
      return this.written.has(path) ? this.roots.shadow + path : arg;
    });
    return this.base.run({ ...request, argv, cwd: this.locate(request.cwd) ?? request.cwd });
  }

  private read<T>(path: Bytes, reader: (located: Bytes) => T | undefined): T | undefined {
    const located = this.locate(path);
    return located === undefined ? undefined : reader(located);
  }

  private followShadowLink(path: Bytes): Bytes {
    const target = this.written.has(path) ? this.readLink(path) : undefined;
    return target === undefined ? path : absolute(dirname(path), target);
  }

  private isReal(path: Bytes): boolean {
    const normal = absolute("/", path);
    return isInside(this.roots.scratch, normal) || normal === "/dev/null";
  }

  private permitted(path: Bytes): Bytes {
    const normal = absolute("/", path);
    if (isInside(this.roots.protectedTree, normal)) return normal;
    return fail("write-outside", `the project writes to ${normal}, outside its source and build folders`, {
      help: "converting never changes files there; make the write conditional, or point it into the build folder",
    });
  }

  /** Records a write, with the folders it brings into being, and says where it really goes. */
  private claim(path: Bytes): Bytes {
    if (this.isReal(path)) return path;
    const normal = this.permitted(path);
    for (let folder = dirname(normal); !this.status(folder); folder = dirname(folder)) this.written.add(folder);
    this.written.add(normal);
    return this.roots.shadow + normal;
  }
}
