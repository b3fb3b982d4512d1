// The tree that the printer walks: blocks and parentheses nested, text in Unicode, and the author's line breaks noted.
import { type Bytes, fromUnicode, toUnicode } from "../../../support/bytes.js";
import { ProjectError } from "../../../support/diagnostics.js";
import { positionOf, type SourceRange } from "../../../support/source.js";
import { parseListfile } from "../../../syntax/parse-listfile.js";
import { type CommandNode, type Listfile, textOf } from "../../../syntax/tree.js";

interface Placed {
  /** How many line ends stand between this and what comes before it. */
  readonly breaksBefore: number;
  /** The comments that follow on the same line. */
  readonly trailing: Comment[];
}

export interface Comment extends Placed {
  readonly kind: "comment";
  readonly text: string;
  readonly endsLine: boolean;
  readonly column: number;
}

export interface Word extends Placed {
  readonly kind: "word";
  readonly text: string;
  readonly column: number;
}

export interface Parentheses extends Placed {
  readonly kind: "parentheses";
  readonly items: Item[];
  readonly column: number;
}

export type Item = Word | Comment | Parentheses;

export interface Invocation extends Placed {
  readonly kind: "command";
  readonly name: string;
  readonly items: Item[];
  /** As it was written, from its name to its closing parenthesis. */
  readonly text: string;
  /** What it opens, for if(), else(), foreach() and their like. */
  body?: Line[];
}

export type Line = Invocation | Comment;

export interface FileNode {
  readonly kind: "file";
  readonly lines: Line[];
  readonly length: number;
}

const OPENS = /^(if|elseif|else|foreach|while|function|macro|block)$/i;
const CLOSES = /^(elseif|else|end(if|foreach|while|function|macro|block))$/i;

export function parseForPrinting(text: string, path: string): FileNode {
  const lines: Line[] = [];
  // Blocks that do not balance are CMake's to refuse; a fragment or a template is still worth formatting.
  const open = [lines];
  let previous: Line | undefined;
  let end = 0;
  for (const element of parseOrExplain(text, path).elements) {
    const line = element.kind === "command" ? invocation(element, end) : comment(element.range, element.style, end);
    end = element.range.end;
    if (line.kind === "comment" && previous && line.breaksBefore === 0) {
      previous.trailing.push(line);
      continue;
    }
    if (line.kind === "command" && CLOSES.test(line.name) && open.length > 1) open.pop();
    open.at(-1)?.push(line);
    if (line.kind === "command" && OPENS.test(line.name)) open.push((line.body = []));
    previous = line;
  }
  return { kind: "file", lines, length: text.length };
}

/** A template may have a line such as @PACKAGE_INIT@ in place of a command. It is read as a comment would be. */
function parseTemplate(path: string, text: Bytes): Listfile {
  const source = { path, text: text.replace(/^([ \t]*)@(?=\w+@[ \t]*(#[^[].*)?$)/gm, "$1#") };
  try {
    return parseListfile(source);
  } catch {
    return parseListfile({ path, text });
  } finally {
    source.text = text;
  }
}

/** Prettier draws its excerpt from the `loc` of a SyntaxError. */
function parseOrExplain(text: string, path: string): Listfile {
  try {
    return parseTemplate(path, fromUnicode(text));
  } catch (error) {
    const range = error instanceof ProjectError ? error.problem.range : undefined;
    if (!range) throw error;
    const { line, column: bytes } = positionOf(range.file, range.start);
    const column = toUnicode(range.file.text.slice(range.start - bytes + 1, range.start)).length + 1;
    const message = `${toUnicode((error as Error).message)} (${line}:${column})`;
    throw Object.assign(new SyntaxError(message, { cause: error }), { loc: { start: { line, column } } });
  }
}

function placed({ file, start }: SourceRange, previousEnd: number): Placed & { column: number } {
  const gap = file.text.slice(previousEnd, start).split("\n");
  return { breaksBefore: gap.length - 1, trailing: [], column: gap.at(-1)?.replaceAll("\t", "        ").length ?? 0 };
}

function comment(range: SourceRange, style: "line" | "bracket", previousEnd: number): Comment {
  const text = toUnicode(textOf({ range })).replace(/[ \t]+$/, "");
  return { kind: "comment", text, endsLine: style === "line", ...placed(range, previousEnd) };
}

function invocation(command: CommandNode, previousEnd: number): Invocation {
  const items: Item[] = [];
  const open = [items];
  let end = command.range.start;
  for (const element of command.elements) {
    const { range } = element;
    const siblings = open.at(-1) ?? items;
    if (element.kind === "comment") {
      const item = comment(range, element.style, end);
      const owner = item.breaksBefore === 0 ? siblings.at(-1) : undefined;
      (owner?.trailing ?? siblings).push(item);
    } else if (element.style !== "paren") {
      siblings.push({ kind: "word", text: toUnicode(textOf(element)), ...placed(range, end) });
    } else if (element.value === "(") {
      const nested: Parentheses = { kind: "parentheses", items: [], ...placed(range, end) };
      siblings.push(nested);
      open.push(nested.items);
    } else open.pop();
    end = range.end;
  }
  const text = toUnicode(textOf(command));
  return { kind: "command", name: command.name, items, text, ...placed(command.range, previousEnd) };
}
