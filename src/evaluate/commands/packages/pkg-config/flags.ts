// The values of Cflags and Libs. CMake cuts them at every space, whatever the quotes.
import { type Bytes, trim } from "../../../../support/bytes.js";

export interface Flags {
  readonly text: Bytes;
  /** The -I or -L words. */
  readonly folders: readonly Bytes[];
  /** The -l words. */
  readonly libraries: readonly Bytes[];
  readonly options: readonly Bytes[];
}

/** Puts `sysroot` before each folder, and then leaves out those that are `hidden`. */
export function readFlags(value: Bytes, option: "-I" | "-L", sysroot: Bytes, hidden: readonly Bytes[] = []): Flags {
  const text = trim(value).replace(/([^ \t-\r]+)([ \t-\r]*)/g, (whole, word: Bytes, gap: Bytes) => {
    if (!word.startsWith(option)) return whole;
    const folder = sysroot + word.slice(option.length);
    return hidden.includes(folder) ? "" : option + folder + gap;
  });
  const words = text.match(/[^ \t-\r]+/g) ?? [];
  const isLibrary = (word: Bytes): boolean => option === "-L" && word.startsWith("-l");
  return {
    text,
    folders: words.filter((word) => word.startsWith(option)),
    libraries: words.filter(isLibrary),
    options: words.filter((word) => !word.startsWith(option) && !isLibrary(word)),
  };
}

/** What follows the -I, -L or -l of each word. */
export function operandsOf(words: readonly Bytes[]): Bytes[] {
  return words.map((word) => word.slice(2)).filter((operand) => operand !== "");
}
