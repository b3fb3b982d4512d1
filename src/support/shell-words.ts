import type { Bytes } from "./bytes.js";

const NEEDS_NO_QUOTES = /^[A-Za-z0-9_@%+=:,./\x80-\xff-]+$/;

/** One word that a POSIX shell reads back as exactly these bytes. */
export function shellQuote(word: Bytes): Bytes {
  return NEEDS_NO_QUOTES.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Splits a command line into words, as a shell does with quotes and backslashes. Nothing is expanded. */
export function splitShellWords(line: Bytes): Bytes[] {
  if (!/["'\\]/.test(line)) return line.match(/[^ \t\r\n]+/g) ?? [];
  const words: Bytes[] = [];
  let word: Bytes | undefined;
  let quote = "";
  for (let at = 0; at < line.length; at++) {
    const char = line.charAt(at);
    const next = line.charAt(at + 1);
    if (char === quote) quote = "";
    else if (char === "\\" && (quote === "" || (quote === '"' && /["\\$`]/.test(next)))) {
      word = (word ?? "") + next;
      at++;
    } else if (quote === "" && (char === '"' || char === "'")) {
      quote = char;
      word ??= "";
    } else if (quote === "" && /[ \t\r\n]/.test(char)) {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else word = (word ?? "") + char;
  }
  if (word !== undefined) words.push(word);
  return words;
}
