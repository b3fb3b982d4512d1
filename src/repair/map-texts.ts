import type { Text } from "../ir/text.js";
import { escapeRegExp } from "../support/regex/escape.js";

/** A copy of any part of a graph with every string changed. Origins are shared, not copied. */
export function mapTexts<T>(value: T, change: (text: Text) => Text): T {
  const visit = (node: unknown): unknown => {
    if (typeof node === "string") return change(node);
    if (typeof node !== "object" || node === null) return node;
    if (Array.isArray(node)) return node.map(visit);
    if (node instanceof Map) return new Map([...node].map(([key, entry]) => [key, visit(entry)]));
    return Object.fromEntries(
      Object.entries(node).map(([key, entry]) => [key, key === "origin" || key === "range" ? entry : visit(entry)]),
    );
  };
  return visit(value) as T;
}

/** Replaces each of these paths wherever it stands in a text, unless a longer file name goes on from it. */
export function pathReplacer(moves: ReadonlyMap<Text, Text>): (text: Text) => Text {
  if (moves.size === 0) return (text) => text;
  const paths = [...moves.keys()].sort((a, b) => b.length - a.length).map(escapeRegExp);
  const pattern = new RegExp(`(?:${paths.join("|")})(?![\\w\\x80-\\xff+~@-]|\\.\\w)`, "g");
  return (text) => text.replace(pattern, (path) => moves.get(path) ?? path);
}
