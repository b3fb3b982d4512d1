import type { Bytes } from "./bytes.js";
import { getOrCreate } from "./collections.js";

export interface SourceFile {
  /** Absolute. */
  readonly path: Bytes;
  /** The file as it is on disk, byte-order mark and line ends included. */
  readonly text: Bytes;
}

/** Byte offsets into the file's text; `end` is exclusive. */
export interface SourceRange {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
}

/** One executed command, and the chain of calls, includes and subdirectories that led to it. */
export interface Origin {
  /** In lower case. */
  readonly command: Bytes;
  /** From the command's name to its closing parenthesis. */
  readonly range: SourceRange;
  readonly caller: Origin | undefined;
}

export interface Position {
  readonly line: number;
  readonly column: number;
}

const lineStarts = new WeakMap<SourceFile, number[]>();

/** Line and column count from 1. */
export function positionOf(file: SourceFile, offset: number): Position {
  const starts = getOrCreate(lineStarts, file, () => [
    0,
    ...[...file.text.matchAll(/\n/g)].map((end) => end.index + 1),
  ]);
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
}

export function lineOf(range: SourceRange): number {
  return positionOf(range.file, range.start).line;
}

/** The whole line that holds the offset, without its line end. */
export function lineText(file: SourceFile, offset: number): Bytes {
  const start = offset === 0 ? 0 : file.text.lastIndexOf("\n", offset - 1) + 1;
  const end = file.text.indexOf("\n", offset);
  return file.text.slice(start, end < 0 ? undefined : end).replace(/\r$/, "");
}

/** The origin itself, then each caller outwards. */
export function callStack(origin: Origin | undefined): Origin[] {
  const stack: Origin[] = [];
  for (let frame = origin; frame; frame = frame.caller) stack.push(frame);
  return stack;
}
