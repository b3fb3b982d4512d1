// What a command's arguments become on their way through CMake's Makefile to the shell.
import type { Word } from "../../../ir/commands.js";
import { quoteText } from "../../../ir/shell-text.js";
import { partsOf, setting, type Text } from "../../../ir/text.js";

/** CMake leaves these unquoted even under VERBATIM. */
const OPERATORS = new Set(["<", ">", "<<", ">>", "|", "||", "&&", "&>", "1>", "2>", "2>&1", "1>&2", "!", "{", "}"]);

const ASSIGNMENT = /^[A-Za-z_]\w*=/;

/** Without VERBATIM only the program's name is protected; the arguments are source text for make and the shell. */
export function commandWords(line: readonly Text[], verbatim: boolean, firstOutput: Text = ""): Word[] {
  const protectedCount = verbatim ? line.length : 1;
  const words = line.slice(0, protectedCount).map(verbatimWord);
  words.push(...shellWords(line.slice(protectedCount).map((arg) => expandMakeSyntax(arg, firstOutput))));
  return keepAssignments(words);
}

function verbatimWord(arg: Text): Word {
  return OPERATORS.has(arg) ? { shell: arg } : arg.replace(/\$\(([A-Za-z_]+)\)/g, (_, name: string) => setting(name));
}

function expandMakeSyntax(arg: Text, firstOutput: Text): Text {
  return arg.replace(/\$(?:\((\w+)\)|\{(\w+)\}|([\w$@]))/g, (_, round?: string, curly?: string, single?: string) => {
    if (single === "$") return "$";
    return single === "@" ? firstOutput : setting(round ?? curly ?? single ?? "");
  });
}

/** Make syntax in an argument that is more than the name of a variable, and that therefore has no hole. */
export function unsupportedMakeSyntax(arg: Text): Text | undefined {
  return /\$(?:\([^)]*\)|\{[^}]*\}|[<^?*+%|])/.exec(arg.replace(/\$(?:\$|\(\w+\)|\{\w+\})/g, ""))?.[0];
}

/** Follows the shell's quoting, which may open in one argument and close in a later one. */
class WordReader {
  /** The quote that is open. */
  quote = "";
  private source: Text = "";
  /** What the program receives; undefined once the shell has more to do than take off quotes. */
  private plain: Text | undefined = "";

  read(arg: Text): void {
    for (const piece of arg.split(/([\uE010\uE012][^\uE011]*\uE011|[^\x00-\xff])/).entries()) {
      if (piece[0] % 2 === 0) this.readBytes(piece[1].replaceAll(" ", "\\ "));
      else this.readHole(piece[1]);
    }
  }

  /** The blank between two arguments, inside quotes. */
  readGap(): void {
    this.add(" ", " ");
  }

  finish(): Word | undefined {
    const word = this.source === "" ? undefined : (this.plain ?? { shell: this.source });
    this.source = this.plain = "";
    return word;
  }

  private readHole(hole: Text): void {
    if (partsOf(hole)[0]?.kind === "setting") this.add(hole, this.quote === "" ? hole : undefined);
    else this.add(this.quote + hole + this.quote, hole);
  }

  private readBytes(bytes: Text): void {
    for (let at = 0; at < bytes.length; at++) {
      const char = bytes.charAt(at);
      const next = bytes.charAt(at + 1);
      if (char === this.quote || (this.quote === "" && (char === '"' || char === "'"))) {
        this.quote = char === this.quote ? "" : char;
        this.add(char, "");
      } else if (char === "\\" && (this.quote === "" || (this.quote === '"' && /["\\$`]/.test(next)))) {
        this.add(char + next, next || undefined);
        at++;
      } else this.add(char, this.isSpecial(char) ? undefined : char);
    }
  }

  private isSpecial(char: string): boolean {
    if (this.quote !== "") return this.quote === '"' && (char === "$" || char === "`");
    return /[\t\n!#$&()*;<>?[`{|}~]/.test(char);
  }

  private add(source: Text, plain: Text | undefined): void {
    this.source += source;
    this.plain = this.plain === undefined || plain === undefined ? undefined : this.plain + plain;
  }
}

function shellWords(args: readonly Text[]): Word[] {
  const reader = new WordReader();
  const words: (Word | undefined)[] = [];
  for (const arg of args) {
    reader.read(arg);
    if (reader.quote === "") words.push(reader.finish());
    else reader.readGap();
  }
  return [...words, reader.finish()].filter((word) => word !== undefined);
}

/** NAME=value before a program sets its environment, but only while the name stays unquoted. */
function keepAssignments(words: readonly Word[]): Word[] {
  let atStart = true;
  return words.map((word) => {
    const text = typeof word === "string" ? word : word.shell;
    const name = atStart ? ASSIGNMENT.exec(text)?.[0] : undefined;
    atStart = name !== undefined || (typeof word !== "string" && /(&&|\||;)$/.test(text));
    return name === undefined || typeof word !== "string" ? word : { shell: name + quoteText(word.slice(name.length)) };
  });
}
