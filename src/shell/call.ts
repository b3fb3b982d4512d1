// What the translations of cmake's and ctest's command lines have in common.
import type { Word } from "../ir/commands.js";
import type { BuildGraph } from "../ir/graph.js";
import { CMAKE, CTEST, partsOf, type Text } from "../ir/text.js";
import { absolute } from "../support/paths.js";
import type { SupportFiles } from "./support-files.js";

/** Where a call stands. */
export interface Site {
  readonly kind: "recipe" | "test" | "script";
  /** Whether its replacement may hold shell operators, or must be one program with arguments. */
  readonly allowsOperators: boolean;
  /** The working directory, where it is known. */
  readonly folder?: Text;
  /** Paths that are known to be files. */
  readonly files?: readonly Text[];
}

export interface Translator {
  readonly graph: BuildGraph;
  readonly support: SupportFiles;
  /** A program and its arguments without cmake. Other programs come back as they are. Throws Unsupported. */
  translate(words: readonly Word[], site: Site): Word[];
}

export type Translation = (args: readonly Word[], site: Site, translator: Translator) => Word[];

export function isCMake(word: Word | undefined): boolean {
  return word === CMAKE || word === "cmake";
}

export function isCTest(word: Word | undefined): boolean {
  return word === CTEST || word === "ctest";
}

export function textOf(word: Word): Text {
  return typeof word === "string" ? word : word.shell;
}

/** Whether a word is one argument, of which only the roots are unknown. */
export function isKnown(word: Word | undefined): word is Text {
  return typeof word === "string" && partsOf(word).every((part) => part.kind !== "setting");
}

export function operator(shell: string): Word {
  return { shell };
}

/** A program that runs a line of sh with these arguments. */
export function viaShell(line: string, args: readonly Word[]): Word[] {
  return ["sh", "-c", line, "sh", ...args];
}

/** A whole, tidy path; undefined for a relative one when the folder is not known. */
export function wholePath(path: Text, folder: Text | undefined): Text | undefined {
  const whole = /^[\0-.0-\xff]/.test(path) ? folder && `${folder}/${path}` : path;
  if (!whole) return undefined;
  if (whole.startsWith("/")) return absolute("/", whole);
  const tidy = absolute("/", whole).slice(1);
  // ".." may climb out of a root.
  return tidy[0] === whole[0] ? tidy : whole;
}
