// CMake's regular expressions, which have no {n}, no \d and no lazy repeats, and whose "." takes a newline.
import type { Bytes } from "../bytes.js";
import { fail } from "../diagnostics.js";

export type RegexNode =
  | { readonly kind: "anchor"; readonly at: "^" | "$" }
  /** One byte out of those that this JavaScript pattern matches. */
  | { readonly kind: "byte"; readonly source: string }
  | { readonly kind: "repeat"; readonly operator: string; readonly body: RegexNode }
  | RegexGroup;

/** The whole pattern is group 0. */
export interface RegexGroup {
  readonly kind: "group";
  readonly number: number;
  readonly branches: readonly (readonly RegexNode[])[];
}

const MOST_GROUPS = 32;

/** Refuses what CMake refuses. */
export function parseRegex(pattern: Bytes): RegexGroup {
  return new Parser(pattern).whole();
}

/** Whether every match takes at least one byte. */
export function hasWidth(node: RegexNode): boolean {
  if (node.kind === "group") return node.branches.every((branch) => branch.some(hasWidth));
  return node.kind === "byte" || (node.kind === "repeat" && node.operator === "+");
}

/** One byte as a JavaScript pattern that means only that byte. */
function literal(char: string): string {
  return /\w/.test(char) ? char : `\\x${char.charCodeAt(0).toString(16).padStart(2, "0")}`;
}

class Parser {
  private at = 0;
  private groups = 0;

  constructor(private readonly pattern: Bytes) {}

  whole(): RegexGroup {
    const group = this.group();
    return this.at < this.pattern.length ? this.refuse('a ")" has no "("') : group;
  }

  private group(): RegexGroup {
    const number = this.groups++;
    if (number >= MOST_GROUPS) this.refuse("it has too many groups");
    const branches = [this.sequence()];
    while (this.take("|")) branches.push(this.sequence());
    return { kind: "group", number, branches };
  }

  private sequence(): RegexNode[] {
    const nodes: RegexNode[] = [];
    while (/[^|)]/.test(this.pattern.charAt(this.at))) nodes.push(this.repetition());
    return nodes;
  }

  private repetition(): RegexNode {
    const body = this.atom();
    const operator = this.take("*+?");
    if (!operator) return body;
    if (operator !== "?" && !hasWidth(body)) this.refuse(`what "${operator}" repeats could be empty`);
    return this.take("*+?") ? this.refuse("one repeat follows another") : { kind: "repeat", operator, body };
  }

  private atom(): RegexNode {
    const char = this.pattern.charAt(this.at++);
    if (char === "^" || char === "$") return { kind: "anchor", at: char };
    if (char === "(") {
      const group = this.group();
      return this.take(")") ? group : this.refuse('a "(" is never closed');
    }
    if ("*+?".includes(char)) return this.refuse(`"${char}" has nothing to repeat`);
    if (char === ".") return { kind: "byte", source: "[^]" };
    if (char === "[") return { kind: "byte", source: this.characterSet() };
    const meant = char === "\\" ? this.pattern.charAt(this.at++) || this.refuse("it ends in a backslash") : char;
    return { kind: "byte", source: literal(meant) };
  }

  /** A backslash is an ordinary member, and so is a leading "]". */
  private characterSet(): string {
    const negation = this.take("^");
    const end = this.pattern.indexOf("]", this.at + 1);
    if (end < 0) this.refuse('a "[" is never closed');
    const members = this.pattern.slice(this.at, end);
    this.at = end + 1;
    let source = "";
    for (let at = 0; at < members.length; at++) {
      if (members[at] === "-" && at > 0 && at < members.length - 1) {
        const [first, last] = [members.charAt(at - 1), members.charAt(++at)];
        if (first > last) this.refuse(`the range ${first}-${last} runs backwards`);
        source += `${literal(first)}-${literal(last)}`;
      } else source += literal(members.charAt(at));
    }
    return `[${negation}${source}]`;
  }

  /** The next character, if it is one of these, and otherwise nothing. */
  private take(characters: string): string {
    const char = this.pattern.charAt(this.at);
    if (char === "" || !characters.includes(char)) return "";
    this.at++;
    return char;
  }

  private refuse(reason: string): never {
    return fail("bad-regex", `"${this.pattern}" is not a regular expression: ${reason}`);
  }
}
