import type { Bytes } from "../bytes.js";
import type { Host } from "../host.js";
import { isInside } from "../paths.js";

export interface TreeFile {
  /** The path below the tree's root. */
  readonly name: Bytes;
  readonly content: Bytes;
  /** Given for an executable file only. */
  readonly mode?: number;
}

/**
 * A tree of sources as plain files, without .git. A link counts as what it points to, but is left out when it
 * leads out of the tree or in a circle.
 */
export function filesOfTree(host: Host, root: Bytes): TreeFile[] {
  const realRoot = host.realPath(root) ?? root;
  const below = (folder: Bytes, prefix: Bytes, parents: readonly Bytes[]): TreeFile[] =>
    (host.readDirectory(folder) ?? []).flatMap((entry): TreeFile[] => {
      const path = host.realPath(`${folder}/${entry}`);
      if (entry === ".git" || path === undefined || !isInside(realRoot, path) || parents.includes(path)) return [];
      const status = host.status(path);
      if (status?.kind === "directory") return below(path, `${prefix}${entry}/`, [...parents, path]);
      const mode = (status?.mode ?? 0) & 0o100 ? { mode: 0o755 } : {};
      return [{ name: prefix + entry, content: host.readFile(path) ?? "", ...mode }];
    });
  return below(realRoot, "", [realRoot]);
}
