// Small pieces of English for messages and reports.
import { fromUnicode, toUnicode } from "./bytes.js";
import { shellQuote } from "./shell-words.js";

/** "1 target", "2 targets". */
export function count(amount: number, one: string, many = `${one}s`): string {
  return `${amount} ${amount === 1 ? one : many}`;
}

/** "a, b, c and 4 more". */
export function someOf(names: readonly string[], most = 6): string {
  return names.length <= most ? names.join(", ") : `${names.slice(0, most).join(", ")} and ${names.length - most} more`;
}

/** Rows as aligned columns. */
export function columns(rows: readonly (readonly string[])[]): string {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, at) => (widths[at] = Math.max(widths[at] ?? 0, cell.length)));
  const align = (row: readonly string[]): string => row.map((cell, at) => cell.padEnd(widths[at] ?? 0)).join("  ");
  return rows.map((row) => `${align(row).trimEnd()}\n`).join("");
}

/** A word that can be pasted into a shell. */
export function pasteable(word: string): string {
  return toUnicode(shellQuote(fromUnicode(word)));
}
