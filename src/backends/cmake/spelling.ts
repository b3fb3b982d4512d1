// How values are written in CMake's language.
import type { Bytes } from "../../support/bytes.js";

const ESCAPES: Readonly<Record<string, Bytes>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Bytes as they must stand between quotes. */
export function escapeText(bytes: Bytes): Bytes {
  return bytes.replace(/[\\"\n\r\t]|\$(?=\w*\{|$)/g, (char) => ESCAPES[char] ?? `\\${char}`);
}

/** Text that is already escaped, with quotes around it if it needs them. */
export function asArgument(escaped: Bytes): Bytes {
  return /^$|^\[|[ ;#()\\]/.test(escaped) ? `"${escaped}"` : escaped;
}

/** A command on one line, or else with an argument to a line after the first `head`. */
export function commandLines(name: string, args: readonly Bytes[], head = 1): Bytes[] {
  const line = `${name}(${args.join(" ")})`;
  if (line.length <= 100 || args.length <= head) return [line];
  return [`${name}(${args.slice(0, head).join(" ")}`, ...args.slice(head).map((arg) => `  ${arg}`), ")"];
}
