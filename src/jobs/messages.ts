// Diagnostics as callers get them: plain data in ordinary Unicode strings, with nothing of the evaluator inside.
import { type Bytes, toUnicode } from "../support/bytes.js";
import type { Diagnostic } from "../support/diagnostics.js";
import { relative } from "../support/paths.js";
import { callStack, lineText, type Origin, positionOf, type SourceRange } from "../support/source.js";

export interface Location {
  /** Relative to the folder of the top CMakeLists.txt; absolute for a file that is no part of the project. */
  readonly file: string;
  /** From 1. */
  readonly line: number;
  /** From 1, in UTF-16 code units. */
  readonly column: number;
  /** How much of the line is meant, from the column on. */
  readonly length: number;
  /** The whole line. */
  readonly text: string;
}

export interface Caller extends Location {
  readonly command: string;
}

export interface Message {
  readonly severity: "error" | "warning" | "note";
  readonly id: string;
  readonly message: string;
  readonly location?: Location;
  /** The next few lines, where what is meant goes on past the line of `location`. */
  readonly moreLines?: readonly string[];
  /** The calls, includes and subdirectories that led there, innermost first. */
  readonly callStack: readonly Caller[];
  readonly notes: readonly string[];
  readonly help?: string;
}

export interface MessageRoots {
  readonly source: Bytes;
  /** The highest folder that belongs to the project. */
  readonly tree?: Bytes;
  /** The build folder in scratch space, whose name means nothing to the user. */
  readonly build?: Bytes;
  /** What stands before each path of the project, when a copy of it is evaluated. */
  readonly copy?: Bytes;
}

const MOST_LINES = 10;

export function toMessage(diagnostic: Diagnostic, roots: MessageRoots): Message {
  const { severity, id, origin, help } = diagnostic;
  const range = diagnostic.range ?? origin?.range;
  const moreLines = range ? linesAfterFirst(range) : [];
  return {
    severity,
    id,
    message: readable(diagnostic.message, roots),
    ...(range && { location: locate(range, roots) }),
    ...(moreLines.length > 0 && { moreLines }),
    callStack: callersOf(origin, range).map((caller) => toCaller(caller, roots)),
    notes: (diagnostic.notes ?? []).map((note) => readable(note, roots)),
    ...(help !== undefined && { help: readable(help, roots) }),
  };
}

export function toCaller(origin: Origin, roots: MessageRoots): Caller {
  return { command: toUnicode(origin.command), ...locate(origin.range, roots) };
}

export function locate({ file, start, end }: SourceRange, roots: MessageRoots): Location {
  const { line, column } = positionOf(file, start);
  const text = lineText(file, start);
  const shown = (bytes: Bytes): string => toUnicode(bytes.replace(/^\xef\xbb\xbf/, ""));
  const isOwn = file.path.startsWith(`${roots.tree ?? roots.source}/`);
  return {
    file: isOwn ? toUnicode(relative(roots.source, file.path)) : readable(file.path, roots),
    line,
    column: shown(text.slice(0, column - 1)).length + 1,
    length: shown(text.slice(column - 1, column - 1 + end - start)).length,
    text: shown(text),
  };
}

/** A message about no place in the project. */
export function remark(severity: Message["severity"], id: string, message: string, help?: string): Message {
  return { severity, id, message, callStack: [], notes: [], ...(help !== undefined && { help }) };
}

export function hasErrors(messages: readonly Message[]): boolean {
  return messages.some((message) => message.severity === "error");
}

function linesAfterFirst({ file, start, end }: SourceRange): string[] {
  const lines = file.text.slice(start, end).split(/\r?\n/, MOST_LINES);
  return lines.slice(1).map(toUnicode);
}

/** A syntax error in an included file has the include() as its origin, which is then a caller too. */
function callersOf(origin: Origin | undefined, range: SourceRange | undefined): Origin[] {
  return callStack(origin?.range.file.path === range?.file.path ? origin?.caller : origin);
}

export function readable(bytes: Bytes, { build, copy }: MessageRoots): string {
  const original = copy === undefined ? bytes : bytes.replaceAll(copy, "");
  return toUnicode(build === undefined ? original : original.replaceAll(build, "<build>"));
}
