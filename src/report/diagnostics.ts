// Diagnostics in the look of a compiler's.
import { posix } from "node:path";
import type { Caller, Location, Message } from "../jobs/messages.js";
import { type Paint, plain, printable, type Style } from "./paint.js";

const SEVERITY_STYLES: Record<Message["severity"], Style> = { error: "red", warning: "yellow", note: "cyan" };
const WIDEST_EXCERPT = 160;
const MOST_CALLERS = 10;

export interface DiagnosticStyle {
  readonly paint?: Paint;
  /** The way from the reader's folder to the project's, so that an editor can follow the file names. */
  readonly base?: string;
  /** Shows the further lines of a long command too. */
  readonly wholeCommand?: boolean;
}

export function formatDiagnostic(message: Message, style: DiagnosticStyle = {}): string {
  const { paint = plain, base = "", wholeCommand = false } = style;
  const { severity, location, moreLines = [] } = message;
  const at = ({ file, line, column }: Location): string =>
    printable(`${/^[/<]/.test(file) ? file : posix.join(base, file)}:${line}:${column}`);
  const [first = "", ...rest] = printable(message.message).trimEnd().split("\n");
  const heading = [
    paint("bold", `${location ? at(location) : "cmake2make"}:`),
    paint(SEVERITY_STYLES[severity], `${severity}:`),
    paint("bold", first),
    paint("dim", `[${message.id}]`),
  ];
  const lines = [
    heading.join(" "),
    ...rest.map((line) => `  ${line}`.trimEnd()),
    ...(location ? excerpt(location, paint) : []),
    ...(location && wholeCommand
      ? moreLines.map((text, index) => numbered(location.line + index + 1, printable(text)))
      : []),
    ...callerLines(message.callStack, at).map((line) => paint("dim", line)),
    ...message.notes.map((note) => `${paint("cyan", "note:")} ${hanging(note)}`),
    ...(message.help === undefined ? [] : [`${paint("green", "help:")} ${hanging(message.help)}`]),
  ];
  return `${lines.join("\n")}\n`;
}

export function place(location: Location): string {
  return `${location.file}:${location.line}`;
}

function hanging(text: string): string {
  return printable(text).trimEnd().replaceAll("\n", "\n      ");
}

function excerpt({ line, column, length, text }: Location, paint: Paint): string[] {
  // Zero bytes are those of UTF-16, which would show as noise.
  if (text === "" || text.includes("\0")) return [];
  const skipped = text.length > WIDEST_EXCERPT ? Math.max(0, column - 1 - WIDEST_EXCERPT / 2) : 0;
  const shown = printable(text.slice(skipped, skipped + WIDEST_EXCERPT));
  const start = column - 1 - skipped;
  // Tabs stay tabs, so that the caret stands right at any tab width.
  const indent = shown.slice(0, start).replace(/[^\t]/gu, " ");
  const marker = "^".padEnd(Math.min(length, shown.length - start), "~");
  return [numbered(line, shown), numbered(" ".repeat(String(line).length), indent + paint("green", marker))];
}

function numbered(line: number | string, text: string): string {
  return `${String(line).padStart(5)} | ${text}`;
}

function callerLines(callers: readonly Caller[], at: (location: Location) => string): string[] {
  const lines = callers.map((caller) => `  from ${printable(caller.command)}() at ${at(caller)}`);
  if (lines.length <= MOST_CALLERS) return lines;
  const half = MOST_CALLERS / 2;
  return [...lines.slice(0, half), `  ... ${lines.length - MOST_CALLERS} more calls`, ...lines.slice(-half)];
}
