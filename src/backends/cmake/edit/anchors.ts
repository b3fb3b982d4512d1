import { below, BUILD, SOURCE, type Text } from "../../../ir/text.js";
import type { Bytes } from "../../../support/bytes.js";
import { escapeText } from "../spelling.js";
import type { Folders } from "./project.js";

/** The nearest first, since those stay right when the project becomes part of another. */
export const ANCHORS: ReadonlyMap<string, (folders: Folders) => Text> = new Map([
  ["CMAKE_CURRENT_SOURCE_DIR", (folders: Folders) => folders.source],
  ["CMAKE_CURRENT_BINARY_DIR", (folders) => folders.binary],
  ["PROJECT_SOURCE_DIR", (folders) => folders.projectSource],
  ["PROJECT_BINARY_DIR", (folders) => folders.projectBinary],
  ["CMAKE_SOURCE_DIR", () => SOURCE],
  ["CMAKE_BINARY_DIR", () => BUILD],
]);

export interface WantedPath {
  readonly path: Text;
  readonly folders: Folders;
}

/** One text that gives each of these paths where it is wanted, if there is one. */
export function anchored(wanted: readonly WantedPath[]): Bytes | undefined {
  for (const [name, valueOf] of ANCHORS) {
    const [rest, ...others] = wanted.map(({ path, folders }) =>
      valueOf(folders) ? below(valueOf(folders), path) : undefined,
    );
    if (rest !== undefined && others.every((other) => other === rest))
      return `\${${name}}${rest && `/${escapeText(rest)}`}`;
  }
  return undefined;
}

/** The value of a text that refers to no variable but an anchor at its start. */
export function valueOfAnchored(text: Bytes, folders: Folders): Text | undefined {
  const [, name = "", rest = ""] = /^\$\{(\w+)\}([^$\\]*)$/.exec(text) ?? [];
  return ANCHORS.get(name)?.(folders).concat(rest);
}

/** A source file as a command of this directory would name it. */
export function spellSource(path: Text, folders: Folders): Bytes {
  const rest = below(folders.source, path);
  return rest ? escapeText(rest) : (anchored([{ path, folders }]) ?? escapeText(path));
}
