// Small changes to the bytes of a listfile. Whatever an edit does not cover stays exactly as it is.
import { type Bytes, UTF8_MARK } from "../../../support/bytes.js";
import { groupBy, uniqueBy } from "../../../support/collections.js";
import { lineText, type SourceRange } from "../../../support/source.js";
import { type ArgumentNode, argumentsOf, type CommandNode, type Listfile, textOf } from "../../../syntax/tree.js";

export interface Edit {
  readonly range: SourceRange;
  /** With \n for line ends, whichever the file uses. */
  readonly text: Bytes;
}

/** The new text of each edited file. Undefined when two edits overlap; insertions at one place keep their order. */
export function applyEdits(edits: readonly Edit[]): Map<Bytes, Bytes> | undefined {
  const texts = new Map<Bytes, Bytes>();
  for (const [file, own] of groupBy(edits, ({ range }) => range.file)) {
    const lineEnd = /\r?\n/.exec(file.text)?.[0] ?? "\n";
    const distinct = uniqueBy(own, ({ range, text }) => `${range.start} ${range.end} ${text}`);
    let result = "";
    let done = 0;
    for (const { range, text } of distinct.sort((a, b) => a.range.start - b.range.start || a.range.end - b.range.end)) {
      if (range.start < done) return undefined;
      result += file.text.slice(done, range.start) + text.replace(/\r?\n/g, lineEnd);
      done = range.end;
    }
    texts.set(file.path, result + file.text.slice(done));
  }
  return texts;
}

export function insertAt({ file }: SourceRange, offset: number, text: Bytes): Edit {
  return { range: { file, start: offset, end: offset }, text };
}

export function indentOf({ file, start }: SourceRange): Bytes {
  return /^[ \t]*/.exec(lineText(file, start))?.[0] ?? "";
}

function lineStart({ file, start }: SourceRange): number {
  const offset = start === 0 ? 0 : file.text.lastIndexOf("\n", start - 1) + 1;
  return offset === 0 && file.text.startsWith(UTF8_MARK) ? UTF8_MARK.length : offset;
}

export function startsLine(range: SourceRange): boolean {
  return /^[ \t]*$/.test(range.file.text.slice(lineStart(range), range.start));
}

const REST_OF_LINE = /(?:[ \t]*#\[(=*)\[[^]*?\]\1\])*[^\r\n]*/y;

/** Where the line of a command ends, after any comments on it. */
function lineEnd({ file, end }: SourceRange): number {
  REST_OF_LINE.lastIndex = end;
  return end + (REST_OF_LINE.exec(file.text)?.[0].length ?? 0);
}

export function trailingComment(range: SourceRange): Bytes {
  return range.file.text.slice(range.end, lineEnd(range)).replace(/[ \t]+$/, "");
}

export function insertLinesAfter({ range }: CommandNode, lines: readonly Bytes[]): Edit {
  return insertAt(range, lineEnd(range), lines.map((line) => `\n${line && indentOf(range)}${line}`).join(""));
}

export function insertLinesBefore({ range }: { range: SourceRange }, lines: readonly Bytes[]): Edit {
  return insertAt(range, lineStart(range), lines.map((line) => `${indentOf(range)}${line}\n`).join(""));
}

/** Takes whole lines away, and one of the blank lines if that would leave two together. */
export function removeLines(range: SourceRange): Edit {
  const { file } = range;
  const start = lineStart(range);
  const followsBlank =
    start <= UTF8_MARK.length || /\n[ \t\r]*\n$/.test(file.text.slice(Math.max(0, start - 200), start));
  const ends = followsBlank ? /\r?\n([ \t\r]*\n)?/y : /\r?\n/y;
  ends.lastIndex = lineEnd(range);
  return { range: { file, start, end: lineEnd(range) + (ends.exec(file.text)?.[0].length ?? 0) }, text: "" };
}

/** The line comments right above a command. */
export function commentsAbove(listfile: Listfile, command: CommandNode): SourceRange[] {
  const comments: SourceRange[] = [];
  for (let at = listfile.elements.indexOf(command) - 1; at >= 0; at--) {
    const { kind, range } = listfile.elements[at] ?? command;
    const gap = range.file.text.slice(range.end, (comments[0] ?? command.range).start);
    if (kind !== "comment" || !startsLine(range) || !/^[ \t\r]*\n[ \t]*$/.test(gap)) break;
    comments.unshift(range);
  }
  return comments;
}

/** Takes an argument away with the space before it, unless a comment ends there. */
export function removeArgument(command: CommandNode, argument: ArgumentNode): Edit {
  const previous = command.elements[command.elements.indexOf(argument) - 1];
  const start = previous?.kind === "argument" ? previous.range.end : argument.range.start;
  return { range: { ...argument.range, start }, text: "" };
}

/** Adds a keyword and its values before the closing parenthesis, on a line of its own if the others have one. */
export function appendSection(command: CommandNode, text: Bytes): Edit {
  const last = command.elements.at(-1) ?? command;
  const model = argumentsOf(command).findLast(({ value, range }) => /^[A-Z_]+$/.test(value) && startsLine(range));
  const isCommented = last.kind === "comment" && last.style === "line";
  const gap = model ? `\n${indentOf(model.range)}` : isCommented ? `\n${indentOf(command.range)}  ` : " ";
  return insertAt(last.range, last.range.end, gap + text);
}

/** What is written between an argument's quotes, or the whole of an unquoted one. */
export function innerText(argument: ArgumentNode): Bytes {
  return argument.style === "quoted" ? textOf(argument).slice(1, -1) : textOf(argument);
}

/** `text` is written as inside quotes, which it keeps or gets if it needs them. */
export function replaceArgument(argument: ArgumentNode, text: Bytes): Edit {
  const needsQuotes = argument.style === "quoted" || (/[ \t#()]/.test(text) && !/["\\]/.test(text));
  return { range: argument.range, text: needsQuotes ? `"${text}"` : text };
}

const LONG_LINE = 100;

/** Where neighbours in a list grow so that their line gets long, each gets a line of its own. */
export function spreadOverLines(edits: readonly Edit[]): Edit[] {
  const lines = groupBy(edits, ({ range }) => `${range.file.path}:${lineStart(range)}`);
  return [...lines.values()].flatMap((own) => {
    const [first] = own.sort((a, b) => a.range.start - b.range.start);
    if (!first) return [];
    const { file, start } = first.range;
    const growth = own.reduce((sum, { range, text }) => sum + text.length - (range.end - range.start), 0);
    if (lineText(file, start).length + growth <= LONG_LINE) return own;
    const margin = file.text.slice(lineStart(first.range), start).replace(/[^\t]/g, " ");
    return own.map((edit, at) => {
      const end = own[at - 1]?.range.end ?? edit.range.start;
      const isNeighbour = /^[ \t]+$/.test(file.text.slice(end, edit.range.start)) && !own[at - 1]?.text.endsWith("\n");
      return isNeighbour ? { range: { ...edit.range, start: end }, text: `\n${margin}${edit.text}` } : edit;
    });
  });
}
