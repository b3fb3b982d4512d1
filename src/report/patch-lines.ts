import { fromBuffer, toUnicode } from "../support/bytes.js";
import type { Paint, Style } from "./paint.js";

export type PatchLineKind = "header" | "hunk" | "added" | "removed" | "context";

const STYLES: Partial<Record<PatchLineKind, Style>> = {
  header: "bold",
  hunk: "cyan",
  added: "green",
  removed: "removed",
};

/** For people and for JSON. Each line is read by itself, because one file may be Latin-1 and the next UTF-8. */
export function patchText(bytes: Uint8Array): string {
  return fromBuffer(Buffer.from(bytes)).split("\n").map(toUnicode).join("\n");
}

/** Counts its way through each hunk, because a removed "-- x" looks just like a header. */
export function classifyPatch(patch: string): { kind: PatchLineKind; text: string }[] {
  let unread = 0;
  const kindOf = (line: string): PatchLineKind => {
    if (line.startsWith("\\")) return "context";
    if (unread > 0) {
      unread -= line.startsWith(" ") ? 2 : 1;
      return line.startsWith("+") ? "added" : line.startsWith("-") ? "removed" : "context";
    }
    const hunk = /^@@ -\d+,(\d+) \+\d+,(\d+) @@/.exec(line);
    unread = hunk ? Number(hunk[1]) + Number(hunk[2]) : 0;
    return hunk ? "hunk" : "header";
  };
  return patch
    .split("\n")
    .slice(0, -1)
    .map((text) => ({ kind: kindOf(text), text }));
}

export function paintPatch(patch: string, paint: Paint): string {
  return classifyPatch(patch)
    .map(({ kind, text }) => `${STYLES[kind] ? paint(STYLES[kind], text) : text}\n`)
    .join("");
}
