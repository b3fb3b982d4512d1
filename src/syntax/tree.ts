// The syntax tree of a listfile. It is flat, as CMake's is: if() and endif() are commands like any other.
import type { Bytes } from "../support/bytes.js";
import type { SourceFile, SourceRange } from "../support/source.js";

export interface Listfile {
  readonly source: SourceFile;
  readonly elements: readonly (CommandNode | CommentNode)[];
}

export interface CommandNode {
  readonly kind: "command";
  /** As written. */
  readonly name: Bytes;
  readonly elements: readonly (ArgumentNode | CommentNode)[];
  readonly range: SourceRange;
}

export interface ArgumentNode {
  readonly kind: "argument";
  /** A nested parenthesis is an argument of its own, with the style `paren`. */
  readonly style: "unquoted" | "quoted" | "bracket" | "paren";
  /** Without quotes or brackets and with CRLF read as LF; escapes and references are still as written. */
  readonly value: Bytes;
  readonly range: SourceRange;
}

export interface CommentNode {
  readonly kind: "comment";
  readonly style: "line" | "bracket";
  readonly range: SourceRange;
}

export function textOf({ range }: { readonly range: SourceRange }): Bytes {
  return range.file.text.slice(range.start, range.end);
}

export function commandsOf(listfile: Listfile): CommandNode[] {
  return listfile.elements.filter((element) => element.kind === "command");
}

export function argumentsOf(command: CommandNode): ArgumentNode[] {
  return command.elements.filter((element) => element.kind === "argument");
}
