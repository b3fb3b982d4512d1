// Parses as much of the POSIX shell's language as it takes to follow what a script runs. It never fails:
// what it cannot make sense of becomes words of an unknown command.

export type WordPart = { readonly quoted: boolean } & (
  | { readonly kind: "literal"; readonly text: string }
  | { readonly kind: "parameter"; readonly name: string; readonly operator: string; readonly operand: ShellWord }
  | { readonly kind: "output"; readonly body: Script }
  | { readonly kind: "arithmetic"; readonly expression: string }
  | { readonly kind: "unknown" }
);

export type ShellWord = readonly WordPart[];

export interface Redirection {
  readonly operator: string;
  readonly target: ShellWord;
}

export type Compound =
  | { readonly kind: "simple"; readonly words: ShellWord[] }
  | { readonly kind: "group" | "subshell"; readonly body: Script }
  | { readonly kind: "for"; readonly name: string; readonly items?: ShellWord[]; readonly body: Script }
  | { readonly kind: "if"; readonly condition: Script; readonly body: Script; readonly otherwise: Script }
  | { readonly kind: "while" | "until"; readonly condition: Script; readonly body: Script }
  | { readonly kind: "case"; readonly subject: ShellWord; readonly arms: { patterns: ShellWord[]; body: Script }[] }
  | { readonly kind: "function"; readonly name: string; readonly body: Script };

export interface Step {
  readonly command: Compound;
  readonly redirections: Redirection[];
  /** The operator that joins it to the step before: ";", "&&", "||" or "|". */
  readonly joinedBy: string;
}

export type Script = readonly Step[];

export function parseShell(text: string): Script {
  return new ShellParser(text).script([]);
}

const BLANKS = /(?:[ \t\r]|\\\n|#[^\n]*)*/y;
const RESERVED = /[a-z]+(?=[ \t\r\n;&|()<>]|$)|[{}!](?=[ \t\r\n;&|()<>]|$)|;;|[()]/y;
const REDIRECTION = /\d*(<<<|<<-?|>>|>\||>&|<&|<>|>|<)|(&>>?)/y;
const WORD_END = /[ \t\r\n;&|()<>]/;
const PLAIN = /[\w/.,=+:@%-]+/y;
const DEEPEST = 200;

class ShellParser {
  private at = 0;
  private depth = 0;
  private hereDocuments: string[] = [];

  constructor(private readonly text: string) {}

  /** The steps up to one of the closing words, which is left unread. */
  script(closers: readonly string[]): Script {
    const steps: Step[] = [];
    if (++this.depth > DEEPEST) this.at = this.text.length;
    for (let joinedBy = ";"; this.skipLines() < this.text.length;) {
      if (closers.includes(this.peek(RESERVED))) break;
      const start = this.at;
      steps.push(this.step(joinedBy));
      this.take(BLANKS);
      joinedBy = this.take(/&&|\|\||\||;(?!;)|&/y)?.[0].replace(/^&$/, ";") ?? ";";
      if (this.at === start) this.at++;
    }
    this.depth--;
    return steps;
  }

  private take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text) ?? undefined;
    if (match) this.at += match[0].length;
    return match;
  }

  private peek(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text)?.[0] ?? "";
  }

  private skipLines(): number {
    while (this.take(BLANKS) && this.take(/\n/y)) {
      for (const delimiter of this.hereDocuments.splice(0)) {
        while (this.at < this.text.length && this.take(/\t*([^\r\n]*)[^\n]*\n?/y)?.[1] !== delimiter);
      }
    }
    return this.at;
  }

  private scriptThrough(closer: string): Script {
    const body = this.script([closer]);
    this.take(RESERVED);
    return body;
  }

  private step(joinedBy: string): Step {
    const redirections: Redirection[] = [];
    const compound = this.compound();
    const words = this.words(redirections);
    return { command: compound ?? { kind: "simple", words }, redirections, joinedBy };
  }

  private compound(): Compound | undefined {
    const defined = this.take(/function[ \t]+([\w-]+)(?:[ \t]*\(\))?|([\w-]+)[ \t]*\([ \t]*\)/y);
    if (defined) {
      this.skipLines();
      return { kind: "function", name: defined[1] ?? defined[2] ?? "", body: [this.step(";")] };
    }
    const opener = this.peek(RESERVED);
    if (!/^([({]|if|for|while|until|case)$/.test(opener)) return undefined;
    this.at += opener.length;
    if (opener === "(") return { kind: "subshell", body: this.scriptThrough(")") };
    if (opener === "{") return { kind: "group", body: this.scriptThrough("}") };
    if (opener === "if") return this.ifRest();
    if (opener === "for") return this.forRest();
    if (opener === "case") return this.caseRest();
    return {
      kind: opener === "until" ? opener : "while",
      condition: this.scriptThrough("do"),
      body: this.scriptThrough("done"),
    };
  }

  private ifRest(): Compound {
    const condition = this.scriptThrough("then");
    const body = this.script(["elif", "else", "fi"]);
    const next = this.take(RESERVED)?.[0];
    if (next === "elif") {
      return { kind: "if", condition, body, otherwise: [{ command: this.ifRest(), redirections: [], joinedBy: ";" }] };
    }
    return { kind: "if", condition, body, otherwise: next === "else" ? this.scriptThrough("fi") : [] };
  }

  private forRest(): Compound {
    const name = this.take(/[ \t]*(\w+)/y)?.[1] ?? "";
    const items = this.take(/[ \t\n]+in\b/y) ? this.words([]) : undefined;
    this.scriptThrough("do");
    return { kind: "for", name, items, body: this.scriptThrough("done") };
  }

  private caseRest(): Compound {
    this.take(BLANKS);
    const subject = this.word(WORD_END);
    const arms: { patterns: ShellWord[]; body: Script }[] = [];
    this.take(/[ \t\r\n]+in\b/y);
    while (this.skipLines() < this.text.length && !this.take(/esac\b/y)) {
      const patterns: ShellWord[] = [];
      this.take(/\(/y);
      do patterns.push(...this.words([]));
      while (this.take(/\|/y));
      this.at++;
      arms.push({ patterns, body: this.script([";;", "esac"]) });
      this.take(/;;/y);
    }
    return { kind: "case", subject, arms };
  }

  private words(redirections: Redirection[]): ShellWord[] {
    const words: ShellWord[] = [];
    for (;;) {
      this.take(BLANKS);
      const redirection = this.take(REDIRECTION);
      if (redirection) this.take(BLANKS);
      const word = this.word(WORD_END);
      const operator = redirection?.[1] ?? redirection?.[2];
      if (operator === "<<" || operator === "<<-") {
        this.hereDocuments.push(word.map((part) => (part.kind === "literal" ? part.text : "")).join(""));
      } else if (operator) redirections.push({ operator, target: word });
      else if (word.length > 0) words.push(word);
      else return words;
    }
  }

  private word(end: RegExp, quoted = false): WordPart[] {
    const parts: WordPart[] = [];
    const literal = (text: string, isQuoted: boolean): void => {
      const last = parts.at(-1);
      if (last?.kind === "literal" && last.quoted === isQuoted)
        parts.splice(-1, 1, { ...last, text: last.text + text });
      else parts.push({ kind: "literal", text, quoted: isQuoted });
    };
    while (this.at < this.text.length && !end.test(this.text.charAt(this.at))) {
      const char = this.take(PLAIN)?.[0] ?? this.text.charAt(this.at++);
      if (char === "\\") literal(this.take(quoted ? /["\\$`\n]/y : /[^]/y)?.[0].replace("\n", "") ?? char, true);
      else if (char === "'" && !quoted) literal(this.take(/([^']*)'?/y)?.[1] ?? "", true);
      else if (char === '"') {
        const inner = this.word(/"/, true);
        this.at++;
        if (inner.length === 0) literal("", true);
        parts.push(...inner);
      } else if (char === "`")
        parts.push({ kind: "output", body: parseShell(this.take(/([^`]*)`?/y)?.[1] ?? ""), quoted });
      else {
        const expansion = char === "$" ? this.expansion(quoted) : undefined;
        if (expansion) parts.push(expansion);
        else literal(char, quoted);
      }
    }
    return parts;
  }

  private expansion(quoted: boolean): WordPart | undefined {
    const arithmetic = this.take(/\(\(((?:[^()]|\([^()]*\))*)\)\)/y);
    if (arithmetic) return { kind: "arithmetic", expression: arithmetic[1] ?? "", quoted };
    if (this.take(/\(/y)) return { kind: "output", body: this.scriptThrough(")"), quoted };
    const short = this.take(/[A-Za-z_]\w*|[\d@*#?$!-]/y);
    if (short) return { kind: "parameter", name: short[0], operator: "", operand: [], quoted };
    const long = this.take(/\{(\w+|[@*#?$!-])?(:?[-=?+]|##?|%%?)?/y);
    if (!long) return undefined;
    const operand = this.word(/\}/);
    this.at++;
    const [, name, operator = ""] = long;
    const isUnderstood = name !== undefined && (operator !== "" || operand.length === 0);
    return isUnderstood ? { kind: "parameter", name, operator, operand, quoted } : { kind: "unknown", quoted };
  }
}
