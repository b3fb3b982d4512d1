// Runs CMake's regular expressions on JavaScript's engine.
import { setFlagsFromString } from "node:v8";
import type { Bytes } from "../bytes.js";
import { getOrCreate } from "../collections.js";
import { LINEAR_FALLBACK } from "./engine-flag.js";
import { fail } from "../diagnostics.js";
import { LIMITS } from "../limits.js";
import { hasWidth, parseRegex, type RegexGroup, type RegexNode } from "./syntax.js";

const MOST_CACHED = 10_000;

const compiled = { "": new Map<Bytes, RegExp>(), g: new Map<Bytes, RegExp>() };

/** The result is shared: with the flag "g", set `lastIndex` before each search. */
export function compileRegex(pattern: Bytes, flags: "" | "g" = ""): RegExp {
  const cache = compiled[flags];
  return getOrCreate(cache, pattern, () => {
    if (cache.size === 0) setFlagsFromString(LINEAR_FALLBACK);
    if (cache.size === MOST_CACHED) cache.clear();
    const tree = parseRegex(pattern);
    return repeatsInnerGroup(tree) ? new GroupKeepingRegExp(tree, flags) : new RegExp(sourceOf(tree), flags);
  });
}

/** A CMake pattern that matches exactly this text. */
export function quoteRegex(text: Bytes): Bytes {
  return text.replace(/[\^$.[\]*+?|()\\]/g, "\\$&");
}

function sourceOf(node: RegexNode): string {
  switch (node.kind) {
    case "anchor":
      return node.at;
    case "byte":
      return node.source;
    case "repeat":
      // JavaScript's "?" would pass over a group that matches the empty string.
      return hasWidth(node.body) ? sourceOf(node.body) + node.operator : `(?:${sourceOf(node.body)}|)`;
    case "group": {
      const source = node.branches.map((branch) => branch.map(sourceOf).join("")).join("|");
      return node.number === 0 ? source : `(${source})`;
    }
  }
}

/** Whether some group stands inside another that is repeated. `depth` counts the groups since the repeat. */
function repeatsInnerGroup(node: RegexNode, depth = -Infinity): boolean {
  if (node.kind === "repeat") return repeatsInnerGroup(node.body, node.operator === "?" ? depth : Math.max(depth, 0));
  return (
    node.kind === "group" && (depth > 0 || node.branches.flat().some((inner) => repeatsInnerGroup(inner, depth + 1)))
  );
}

/** JavaScript forgets the inner groups at each new round of a repeat. CMake keeps the last text of each. */
class GroupKeepingRegExp extends RegExp {
  constructor(
    private readonly tree: RegexGroup,
    flags: string,
  ) {
    super(sourceOf(tree), flags);
  }

  static override get [Symbol.species](): RegExpConstructor {
    return RegExp;
  }

  override exec(input: string): RegExpExecArray | null {
    const match = super.exec(input);
    if (match?.some((text: string | undefined) => text === undefined)) {
      for (const [number, text] of groupsOfMatch(this.tree, input, match.index)) match[number] = text;
    }
    return match;
  }
}

/** Retraces a match that is known to start at `start`. */
function groupsOfMatch(tree: RegexGroup, input: Bytes, start: number): Map<number, Bytes> {
  type Rest = (at: number) => boolean;
  const groups = new Map<number, Bytes>();
  const bytes = new Map<string, RegExp>();
  let steps = 0;
  const sequence = (nodes: readonly RegexNode[], index: number, at: number, rest: Rest): boolean => {
    const node = nodes[index];
    return node ? match(node, at, (next) => sequence(nodes, index + 1, next, rest)) : rest(at);
  };
  const repeat = (body: RegexNode, at: number, rest: Rest): boolean =>
    match(body, at, (next) => repeat(body, next, rest) || rest(next));
  const match = (node: RegexNode, at: number, rest: Rest): boolean => {
    if (++steps > LIMITS.iterations) fail("limit", "this regular expression takes too many steps to match");
    if (node.kind === "anchor") return at === (node.at === "^" ? 0 : input.length) && rest(at);
    if (node.kind === "byte") {
      return getOrCreate(bytes, node.source, () => new RegExp(node.source)).test(input.charAt(at)) && rest(at + 1);
    }
    if (node.kind === "repeat") {
      return (node.operator === "?" ? match : repeat)(node.body, at, rest) || (node.operator !== "+" && rest(at));
    }
    // The last round of a repeat succeeds first.
    const close: Rest = (end) =>
      rest(end) && getOrCreate(groups, node.number, () => input.slice(at, end)) !== undefined;
    return node.branches.some((branch) => sequence(branch, 0, at, close));
  };
  match(tree, start, () => true);
  return groups;
}
