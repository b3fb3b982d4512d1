// Relative paths between the build and the source tree, as file(RELATIVE_PATH) gives them. They hold a path of this
// machine, and suit only one BUILD_DIR.
import type { Bytes } from "../support/bytes.js";
import { dirname, isInside, PATH_END, relative } from "../support/paths.js";
import { escapeRegExp } from "../support/regex/escape.js";
import type { Origin } from "../support/source.js";
import type { Roots } from "./anchors.js";

const SEGMENTS = `(?:/+[^/\\s"';:]+)*?`;

export class Crossings {
  /** Where the project computed the first that has since been made absolute. */
  replacedAt: Origin | undefined;
  /** The ways from each tree's root into the other. */
  private readonly ways: readonly { readonly way: Bytes; readonly end: Bytes }[];
  /** Only these are replaced: a project in /src may well write ../../../../src and mean something else. */
  private readonly computed = new Map<Bytes, { pattern: RegExp; end: Bytes; origin: Origin }>();

  constructor(private readonly roots: Roots) {
    const { source, build } = roots;
    const ways = [{ way: relative(source, build), end: build }];
    for (let end = source; isInside(roots.tree, end) && !isInside(end, build); end = dirname(end))
      ways.push({ way: relative(build, end), end });
    this.ways = ways;
  }

  get areNone(): boolean {
    return this.computed.size === 0;
  }

  /** Takes note of a text that a command of the project worked out. Says whether it holds a new crossing. */
  admit(text: Bytes, origin: Origin): boolean {
    const found = this.ways.filter(({ way }) => text.includes(way) && !this.computed.has(way));
    for (const { way, end } of found) this.computed.set(way, { pattern: this.patternOf(way, end), end, origin });
    return found.length > 0;
  }

  /** The text with each computed crossing as the absolute path of its end. */
  makeAbsolute(original: Bytes): Bytes {
    let text = original;
    for (const [way, { pattern, end, origin }] of this.computed) {
      if (!text.includes(way)) continue;
      text = text.replace(pattern, () => {
        this.replacedAt ??= origin;
        return end;
      });
    }
    return text;
  }

  /** Whether a text still holds one, behind a folder that only the built program or a script knows. */
  isLeftIn(text: Bytes): boolean {
    for (const way of this.computed.keys()) if (text.includes(way)) return true;
    return false;
  }

  /** The way may stand alone, after a flag such as -I, or be joined to the folder that it starts from. */
  private patternOf(way: Bytes, end: Bytes): RegExp {
    const start = escapeRegExp(end === this.roots.build ? this.roots.source : this.roots.build);
    const alone = "(?:(?<![\\w./])|(?<=(?:^|[\\s;,])-[A-Za-z]+))(?:\\./)?";
    return new RegExp(`(?:${start}${SEGMENTS}/+|${alone})(?:\\.\\./)*${escapeRegExp(way)}${PATH_END}`, "g");
  }
}
