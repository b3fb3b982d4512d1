// Paths in the graph's terms: they start with a root hole or a slash, and may hold a part that is not known.
import { BUILD, SOURCE, type Text } from "../ir/text.js";
import { escapeRegExp } from "../support/regex/escape.js";

/** Stands for any text: what a script reads from a file, computes or takes from the environment. */
export const UNKNOWN: Text = "\uE0F0";

export function isKnown(text: Text): boolean {
  return !text.includes(UNKNOWN);
}

/** What is known of a value that is one of two. Where either has a folder in it, so may the result. */
export function eitherOf(a: Text | undefined, b: Text | undefined): Text {
  if (a !== undefined && a === b) return a;
  return /[/\uE000\uE001]/.test(`${a}${b}`) ? `${UNKNOWN}/${UNKNOWN}` : UNKNOWN;
}

export function isInProject(path: Text): boolean {
  return path.startsWith(SOURCE) || path.startsWith(BUILD);
}

/** A word such as `$name.h` is taken as a name in the folder; `$folder/a.h` could be anywhere. */
export function resolvePath(folder: Text, word: Text): Text {
  const isRooted = /^[/\uE000-\uE003]/.test(word) || /^\uE0F0+(\/|$)/.test(word) || /^\uE0F0.*\//.test(word);
  const [root = "", ...names] = (isRooted ? word : `${folder}/${word}`).split("/");
  const kept: Text[] = [];
  for (const name of names) {
    if (name === ".." && kept.length > 0 && kept.at(-1) !== "..") kept.pop();
    else if (name !== "" && name !== ".") kept.push(name);
  }
  return [root, ...kept].join("/") || "/";
}

export function folderOf(path: Text): Text {
  const slash = path.lastIndexOf("/");
  if (slash >= 0) return path.slice(0, slash) || "/";
  return isInProject(path) ? `${path}/..` : isKnown(path) ? "." : UNKNOWN;
}

/** Whether a text with unknown parts could be this one. An unknown start may span folders. */
export function couldBe(pattern: Text, text: Text): boolean {
  if (isKnown(pattern)) return pattern === text;
  const source = escapeRegExp(pattern)
    .replace(/^\uE0F0+/, ".*")
    .replace(/\uE0F0+/g, "[^/]*");
  return new RegExp(`^${source}$`).test(text);
}
