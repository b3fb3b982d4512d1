// The purely textual path model of cmake_path() and $<PATH:...>, which is that of C++'s std::filesystem.
import type { Bytes } from "../bytes.js";
import { basename } from "../paths.js";

/** "/" for the root, each name, and "" for a slash at the end. */
function components(path: Bytes): Bytes[] {
  const names = relativePart(path);
  return [...rootDirectory(path), ...(names === "" ? [] : names.split(/\/+/))];
}

function rootDirectory(path: Bytes): Bytes {
  return path.startsWith("/") ? "/" : "";
}

function relativePart(path: Bytes): Bytes {
  return path.replace(/^\/+/, "");
}

function parentPath(path: Bytes): Bytes {
  if (relativePart(path) === "") return path;
  return removeFilename(path).replace(/\/+$/, "") || rootDirectory(path);
}

/** From the name's first dot, or its last; a leading dot does not count. */
function pathExtension(path: Bytes, lastOnly = false): Bytes {
  const name = basename(path);
  const dot = lastOnly ? name.lastIndexOf(".") : name.indexOf(".", 1);
  return dot <= 0 || name === ".." ? "" : name.slice(dot);
}

function stem(path: Bytes, lastOnly = false): Bytes {
  const name = basename(removeExtension(path, true));
  return lastOnly ? name : removeExtension(name);
}

export function removeFilename(path: Bytes): Bytes {
  return path.slice(0, path.lastIndexOf("/") + 1);
}

export function replaceFilename(path: Bytes, name: Bytes): Bytes {
  return basename(path) === "" ? path : appendPath(removeFilename(path), name);
}

export function removeExtension(path: Bytes, lastOnly = false): Bytes {
  return path.slice(0, path.length - pathExtension(path, lastOnly).length);
}

export function replaceExtension(path: Bytes, extension: Bytes, lastOnly = false): Bytes {
  return removeExtension(path, lastOnly) + (extension === "" || extension.startsWith(".") ? "" : ".") + extension;
}

export function appendPath(path: Bytes, tail: Bytes): Bytes {
  if (tail.startsWith("/")) return tail;
  return basename(path) === "" ? path + tail : `${path}/${tail}`;
}

/** With no doubled slashes. */
export function genericPath(path: Bytes): Bytes {
  return path.replace(/\/+/g, "/");
}

/** Without "." and "name/..". A path that named a folder by ending in one of those, or in a slash, ends in a slash. */
export function normalPath(path: Bytes): Bytes {
  if (path === "") return "";
  const root = rootDirectory(path);
  const names: Bytes[] = [];
  for (const name of path.split("/")) {
    if (name === "" || name === ".") continue;
    if (name === ".." && (names.at(-1) ?? "..") !== "..") names.pop();
    else if (name !== ".." || !root) names.push(name);
  }
  if (names.length === 0) return root || ".";
  return root + names.join("/") + (/\/\.{0,2}$/.test(path) && names.at(-1) !== ".." ? "/" : "");
}

function sharedLength(a: readonly Bytes[], b: readonly Bytes[]): number {
  const differs = a.findIndex((name, index) => name !== b[index]);
  return differs < 0 ? a.length : differs;
}

/** Empty when there is no way from `base` to `path`. */
export function relativePath(path: Bytes, base: Bytes): Bytes {
  if (rootDirectory(path) !== rootDirectory(base)) return "";
  const [to, from] = [components(path), components(base)];
  const shared = sharedLength(to, from);
  const steps = from.slice(shared).filter((name) => name !== "" && name !== ".");
  const up = steps.length - 2 * steps.filter((name) => name === "..").length;
  if (up < 0) return "";
  if (up === 0 && !to[shared]) return ".";
  return [...Array<Bytes>(up).fill(".."), ...to.slice(shared)].reduce(appendPath);
}

export function isPathPrefix(prefix: Bytes, path: Bytes): boolean {
  const [head, whole] = [components(prefix), components(path)];
  const shared = sharedLength(head, whole);
  return shared === head.length || (head[shared] === "" && shared < whole.length);
}

/** What cmake_path(GET) and cmake_path(HAS_...) ask for. */
export const PATH_PARTS: Readonly<Record<string, (path: Bytes, lastOnly: boolean) => Bytes>> = {
  ROOT_NAME: () => "",
  ROOT_DIRECTORY: rootDirectory,
  ROOT_PATH: rootDirectory,
  FILENAME: basename,
  EXTENSION: pathExtension,
  STEM: stem,
  RELATIVE_PART: relativePart,
  PARENT_PATH: parentPath,
};
