// Turns the paths of this machine into holes.
import { BUILD, CMAKE, CTEST, SOURCE, setting, SUPPORT, type Text } from "../ir/text.js";
import { programPath } from "../model/programs.js";
import type { Bytes } from "../support/bytes.js";
import { dirname, isInside, PATH_END } from "../support/paths.js";
import { escapeRegExp } from "../support/regex/escape.js";
import type { Origin } from "../support/source.js";
import { Crossings } from "./crossings.js";

export interface Roots {
  readonly source: Bytes;
  readonly build: Bytes;
  readonly scratch: Bytes;
  /** The highest folder that belongs to the project: the source root, or a folder above it. */
  readonly tree: Bytes;
}

export class Anchors {
  readonly crossings: Crossings;
  private readonly holes = new Map<Bytes, Text>();
  private readonly markers = new Map<Bytes, Text>();
  private readonly lifted = new Map<Bytes, Text>();
  private pattern: RegExp | undefined;

  constructor(readonly roots: Roots) {
    this.crossings = new Crossings(roots);
    this.add(roots.build, BUILD);
    this.add(dirname(roots.build), `${BUILD}/..`);
    this.add(programPath(roots.scratch, "cmake"), CMAKE);
    this.add(programPath(roots.scratch, "ctest"), CTEST);
    this.add(programPath(roots.scratch, "cpack"), setting("CPACK"));
    for (
      let folder = roots.source, hole = SOURCE;
      isInside(roots.tree, folder);
      folder = dirname(folder), hole += "/.."
    ) {
      if (folder === "/") break;
      this.add(folder, hole);
    }
  }

  /** For a text that the project worked out, and that may hold a relative path between the two trees. */
  addComputed(text: Bytes, origin: Origin): void {
    if (this.crossings.admit(text, origin)) this.lifted.clear();
  }

  /** From now on `path`, wherever it stands in a text, becomes `hole`. */
  add(path: Bytes, hole: Text): void {
    this.holes.set(path, hole);
    this.pattern = undefined;
    this.lifted.clear();
  }

  /** For a made-up value that can stand for nothing else, and so becomes `hole` even inside a longer name. */
  addMarker(marker: Bytes, hole: Text): void {
    this.markers.set(marker, hole);
    this.lifted.clear();
  }

  /** Every string that enters the IR goes through here. */
  readonly lift = (original: Bytes): Text => {
    let lifted = this.lifted.get(original);
    if (lifted === undefined) this.lifted.set(original, (lifted = this.withHoles(original)));
    return lifted;
  };

  private withHoles(original: Bytes): Text {
    let bytes = original;
    for (const [marker, hole] of this.markers) bytes = bytes.replaceAll(marker, hole);
    if (!bytes.includes("/")) return bytes;
    bytes = this.crossings.makeAbsolute(bytes);
    this.pattern ??= this.compile();
    return bytes.replace(this.pattern, (found, path: Bytes, at: number) =>
      continuesPath(bytes, at) && !path.includes(this.roots.scratch) ? found : (this.holes.get(path) ?? found),
    );
  }

  /** The path on this machine that a lifted one stands for. */
  readonly locate = (text: Text): Bytes => {
    let path = text;
    for (const [marker, hole] of this.markers) path = path.replaceAll(hole, marker);
    if (path.includes(SUPPORT)) {
      for (const [folder, hole] of this.holes)
        if (hole.startsWith(SUPPORT) && isInside(hole, path)) return folder + path.slice(hole.length);
    }
    return path.replaceAll(SOURCE, this.roots.source).replaceAll(BUILD, this.roots.build);
  };

  private compile(): RegExp {
    const paths = [...this.holes.keys()].sort((a, b) => b.length - a.length);
    const escaped = paths.map(escapeRegExp);
    return new RegExp(`(${escaped.join("|")})${PATH_END}`, "g");
  }
}

/** Whether the match is the tail of a longer path, as /src is of /usr/src. After -I or -L it is not. */
function continuesPath(bytes: Bytes, at: number): boolean {
  const before = /[\w\x80-\xff./+-]*$/.exec(bytes.slice(Math.max(0, at - 64), at))?.[0] ?? "";
  return before !== "" && !/^(-[\w-]*|\/+|[nrt])$/.test(before);
}
