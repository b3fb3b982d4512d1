import type { Bytes } from "../support/bytes.js";
import type { Environment, FileStatus, Host } from "../support/host.js";
import { absolute, dirname, isInside, relative } from "../support/paths.js";
import { copyTree } from "../support/system/copy-tree.js";
import { SystemHost } from "../support/system/system-host.js";

/**
 * A copy of a project. Nobody knows beforehand how far above its CMakeLists.txt a project
 * reaches, so the copy grows whenever something up there is asked for.
 */
export class Mirror {
  /** The copy of the source folder. */
  readonly source: Bytes;
  /** How many folders above the source folder were reached. */
  climb = 0;
  private readonly copied: Bytes[] = [];
  private readonly real = new SystemHost();

  constructor(
    /** The copy of /a/b is `root`/a/b. */
    readonly root: Bytes,
    private readonly original: { readonly source: Bytes; readonly tree: Bytes },
    private readonly environment: Environment,
  ) {
    this.source = root + original.source;
    this.copy(original.source);
  }

  /** A host whose reads make the copy grow. */
  host(environment = this.environment): Host {
    return new MirrorHost(this, environment);
  }

  /** Makes sure that a path in the copy is there, if its original is. */
  reach(path: Bytes, { withContents = false } = {}): Bytes {
    if (!isInside(this.root, path)) return path;
    const { source, tree } = this.original;
    const wanted = absolute("/", path).slice(this.root.length) || "/";
    if (this.copied.some((folder) => isInside(folder, wanted)) || !this.real.linkStatus(wanted)) return path;
    let [entry, shared] = [wanted, wanted];
    while (!isInside(shared, source)) [entry, shared] = [shared, dirname(shared)];
    if (entry === shared && !(withContents && isInside(tree, shared))) return path;
    this.climb = Math.max(this.climb, relative(shared, source).split("/").length);
    // The sources up there may include their neighbours; but all of /tmp or of a home is too much.
    this.copy(isInside(tree, shared) ? shared : entry);
    return path;
  }

  /** Another fresh copy of all that was reached. */
  duplicate(root: Bytes): void {
    for (const folder of this.copied) copyTree(this.real, folder, root + folder, { tree: this.original.tree });
  }

  private copy(folder: Bytes): void {
    copyTree(this.real, folder, this.root + folder, { tree: this.original.tree });
    this.copied.push(folder);
  }
}

class MirrorHost extends SystemHost {
  constructor(
    private readonly mirror: Mirror,
    environment: Environment,
  ) {
    super(environment);
  }

  override readFile(path: Bytes, most?: number): Bytes | undefined {
    return super.readFile(this.mirror.reach(path), most);
  }

  override status(path: Bytes): FileStatus | undefined {
    return super.status(this.mirror.reach(path));
  }

  override linkStatus(path: Bytes): FileStatus | undefined {
    return super.linkStatus(this.mirror.reach(path));
  }

  override realPath(path: Bytes): Bytes | undefined {
    return super.realPath(this.mirror.reach(path));
  }

  override readDirectory(path: Bytes): Bytes[] | undefined {
    return super.readDirectory(this.mirror.reach(path, { withContents: true }));
  }
}
