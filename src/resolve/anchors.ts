// Turns the paths of this machine into holes.
import { BUILD, CMAKE, CTEST, SOURCE, setting, type Text } from "../ir/text.js";
import { programPath } from "../model/programs.js";
import type { Bytes } from "../support/bytes.js";
import { dirname, isInside, relative } from "../support/paths.js";

export interface Roots {
  readonly source: Bytes;
  readonly build: Bytes;
  readonly scratch: Bytes;
  /** The highest folder that belongs to the project: the source root, or a folder above it. */
  readonly tree: Bytes;
}

/** A path matches only where no character of a file name goes on after it. */
const END = "(?![\\w\\x80-\\xff+~@-]|\\.\\w)";

export class Anchors {
  private readonly holes = new Map<Bytes, Text>();
  private pattern: RegExp | undefined;

  constructor(readonly roots: Roots) {
    this.add(roots.build, BUILD);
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
    // What file(RELATIVE_PATH) gives between the two trees holds a path of this machine too.
    this.add(relative(roots.build, roots.source), SOURCE);
    this.add(relative(roots.source, roots.build), BUILD);
  }

  /** From now on `path`, wherever it stands in a text, becomes `hole`. */
  add(path: Bytes, hole: Text): void {
    this.holes.set(path, hole);
    this.pattern = undefined;
  }

  /** Every string that enters the IR goes through here. */
  readonly lift = (bytes: Bytes): Text => {
    if (!bytes.includes("/")) return bytes;
    this.pattern ??= this.compile();
    return bytes.replace(this.pattern, (found, path: Bytes, at: number) =>
      continuesPath(bytes, at) && !path.includes(this.roots.scratch) ? found : (this.holes.get(path) ?? found),
    );
  };

  /** The path on this machine, for a path that starts with the source or build hole. */
  readonly locate = (text: Text): Bytes =>
    text.replaceAll(SOURCE, this.roots.source).replaceAll(BUILD, this.roots.build);

  private compile(): RegExp {
    const paths = [...this.holes.keys()].sort((a, b) => b.length - a.length);
    const escaped = paths.map((path) => path.replace(/[^\w/]/g, "\\$&"));
    return new RegExp(`(?:(?<![\\w./])(?:\\.\\./)*(?=\\.\\./))?(${escaped.join("|")})${END}`, "g");
  }
}

/** Whether the match is the tail of a longer path, as /src is of /usr/src. After -I or -L it is not. */
function continuesPath(bytes: Bytes, at: number): boolean {
  const before = /[\w\x80-\xff./+-]*$/.exec(bytes.slice(Math.max(0, at - 64), at))?.[0] ?? "";
  return before !== "" && !/^(-[\w-]*|\/+|[nrt])$/.test(before);
}
