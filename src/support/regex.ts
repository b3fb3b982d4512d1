// CMake's regular expressions, which have no {n}, no \d and no lazy repeats, and whose "." takes a newline.
import { setFlagsFromString } from "node:v8";
import type { Bytes } from "./bytes.js";
import { fail } from "./diagnostics.js";

const MOST_GROUPS = 32;
const MOST_CACHED = 10_000;

const compiled = new Map<Bytes, RegExp>();

/** The result is shared: with the flag "g", set `lastIndex` before each search. */
export function compileRegex(pattern: Bytes, flags: "" | "g" = ""): RegExp {
  const key = `${flags}/${pattern}`;
  let regex = compiled.get(key);
  if (regex) return regex;
  if (compiled.size === MOST_CACHED) compiled.clear();
  // A search that starts to explode moves to V8's linear-time engine, which gives the same answer.
  if (compiled.size === 0) setFlagsFromString("--enable-experimental-regexp-engine-on-excessive-backtracks");
  regex = new RegExp(new Translator(pattern).translate(), `s${flags}`);
  compiled.set(key, regex);
  return regex;
}

/** A CMake pattern that matches exactly this text. */
export function quoteRegex(text: Bytes): Bytes {
  return text.replace(/[\^$.[\]*+?|()\\]/g, "\\$&");
}

/** One byte as a JavaScript pattern that means only that byte. */
function literal(char: string): string {
  return /\w/.test(char) ? char : `\\x${char.charCodeAt(0).toString(16).padStart(2, "0")}`;
}

interface Fragment {
  readonly source: string;
  /** Whether every match takes at least one byte. */
  readonly hasWidth: boolean;
}

/** Writes a CMake pattern as a JavaScript one, and refuses what CMake refuses. */
class Translator {
  private at = 0;
  private groups = 0;

  constructor(private readonly pattern: Bytes) {}

  translate(): string {
    const { source } = this.alternatives();
    return this.at < this.pattern.length ? this.refuse('a ")" has no "("') : source;
  }

  private alternatives(): Fragment {
    const branches = [this.sequence()];
    while (this.take("|")) branches.push(this.sequence());
    return { source: branches.map(({ source }) => source).join("|"), hasWidth: branches.every((one) => one.hasWidth) };
  }

  private sequence(): Fragment {
    const pieces: Fragment[] = [];
    while (/[^|)]/.test(this.pattern.charAt(this.at))) pieces.push(this.repetition());
    return { source: pieces.map(({ source }) => source).join(""), hasWidth: pieces.some((one) => one.hasWidth) };
  }

  private repetition(): Fragment {
    const atom = this.atom();
    const repeat = this.take("*+?");
    if (!repeat) return atom;
    if (repeat !== "?" && !atom.hasWidth) this.refuse(`what "${repeat}" repeats could be empty`);
    if (this.take("*+?")) this.refuse("one repeat follows another");
    // JavaScript's "?" would pass over a group that matches the empty string.
    if (!atom.hasWidth) return { source: `(?:${atom.source}|)`, hasWidth: false };
    return { source: atom.source + repeat, hasWidth: repeat === "+" };
  }

  private atom(): Fragment {
    const char = this.pattern.charAt(this.at++);
    if (char === "^" || char === "$") return { source: char, hasWidth: false };
    if (char === "(") return this.group();
    if ("*+?".includes(char)) return this.refuse(`"${char}" has nothing to repeat`);
    if (char === ".") return { source: char, hasWidth: true };
    if (char === "[") return { source: this.characterSet(), hasWidth: true };
    const meant = char === "\\" ? this.pattern.charAt(this.at++) || this.refuse("it ends in a backslash") : char;
    return { source: literal(meant), hasWidth: true };
  }

  private group(): Fragment {
    if (++this.groups >= MOST_GROUPS) this.refuse("it has too many groups");
    const { source, hasWidth } = this.alternatives();
    return this.take(")") ? { source: `(${source})`, hasWidth } : this.refuse('a "(" is never closed');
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
