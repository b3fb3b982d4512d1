import type { Bytes } from "../support/bytes.js";

/**
 * Bytes with holes for what only make can know. Bytes use the code points up to 255, so a hole is a code point
 * above them. That keeps Text comparable with ===, usable as a map key, and joinable with `+`.
 */
export type Text = string;

/** The folder of the top CMakeLists.txt. Folders above it are `SOURCE + "/.."`. */
export const SOURCE: Text = "\uE000";
export const BUILD: Text = "\uE001";
/** The install prefix, without DESTDIR. */
export const PREFIX: Text = "\uE002";
/** The folder of helpers beside the Makefile. */
export const SUPPORT: Text = "\uE003";

const SETTING_START = "\uE010";
const OBJECT_START = "\uE012";
const END = "\uE011";

/** The value of a make variable, as shell words: a tool such as CC, or flags such as ZLIB_LIBS. */
export function setting(name: string): Text {
  return SETTING_START + name + END;
}

/** The path of the object file that a target compiles from a source. The back end decides where that is. */
export function objectFile(target: Bytes, source: Text): Text {
  return `${OBJECT_START}${target} ${source}${END}`;
}

export function replaceObjects(text: Text, pathOf: (target: Bytes, source: Text) => Text): Text {
  if (!text.includes(OBJECT_START)) return text;
  return text.replace(/\uE012([^ ]*) ([^\uE011]*)\uE011/g, (_, target: Bytes, source: Text) => pathOf(target, source));
}

/** The folder for libraries, relative to the prefix. */
export const LIBDIR: Text = setting("LIBDIR");

/** The goal by which make builds a target. */
export function goalOf(target: Bytes): Text {
  return setting(`goal:${target}`);
}

export function isObjectFile(text: Text): boolean {
  return text.startsWith(OBJECT_START);
}

/** Stands where the project called the cmake program, until shell/ has replaced the call. */
export const CMAKE: Text = setting("CMAKE");
export const CTEST: Text = setting("CTEST");

export type Root = "source" | "build" | "prefix" | "support";

export type TextPart =
  | { readonly kind: "literal"; readonly bytes: Bytes }
  | { readonly kind: "root"; readonly root: Root }
  | { readonly kind: "setting"; readonly name: string }
  | { readonly kind: "object"; readonly target: Bytes; readonly source: Text };

const ROOTS = new Map<Text, Root>([
  [SOURCE, "source"],
  [BUILD, "build"],
  [PREFIX, "prefix"],
  [SUPPORT, "support"],
]);

const HOLE = /([\uE000-\uE003]|[\uE010\uE012][^\uE011]*\uE011)/;
const EVERY_HOLE = new RegExp(HOLE, "g");

export function hasHoles(text: Text): boolean {
  return HOLE.test(text);
}

export function partsOf(text: Text): TextPart[] {
  if (!HOLE.test(text)) return text === "" ? [] : [{ kind: "literal", bytes: text }];
  return text
    .split(HOLE)
    .filter((piece) => piece !== "")
    .map((piece): TextPart => {
      const root = ROOTS.get(piece);
      if (root) return { kind: "root", root };
      if (piece.startsWith(SETTING_START)) return { kind: "setting", name: piece.slice(1, -1) };
      if (!piece.startsWith(OBJECT_START)) return { kind: "literal", bytes: piece };
      const gap = piece.indexOf(" ");
      return { kind: "object", target: piece.slice(1, gap), source: piece.slice(gap + 1, -1) };
    });
}

/** Like fillHoles, but `replace` gets each hole as Text. */
export function replaceHoles(text: Text, replace: (hole: Text) => string): string {
  return text.replace(EVERY_HOLE, replace);
}

export function fillHoles(text: Text, fill: (hole: Exclude<TextPart, { kind: "literal" }>) => string): string {
  if (!hasHoles(text)) return text;
  return partsOf(text)
    .map((part) => (part.kind === "literal" ? part.bytes : fill(part)))
    .join("");
}

/** The rest of a path below a root: "" for the root itself, undefined for a path elsewhere. */
export function below(root: Text, path: Text): Text | undefined {
  if (path === root) return "";
  return path.startsWith(root) && path[root.length] === "/" ? path.slice(root.length + 1) : undefined;
}

/** For messages and reports: `<build>/config.h`, `$(CC)`. */
export function showText(text: Text): Bytes {
  return fillHoles(text, (hole) => {
    if (hole.kind === "object") return `<object of ${showText(hole.source)} in ${hole.target}>`;
    return hole.kind === "root" ? `<${hole.root}>` : `$(${hole.name})`;
  });
}
