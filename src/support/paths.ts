// Paths as CMake treats them: forward slashes, and ".." collapsed without asking the file system.
import { posix } from "node:path";
import type { Bytes } from "./bytes.js";

export function isAbsolute(path: Bytes): boolean {
  return path.startsWith("/") || path.startsWith("~");
}

const NEEDS_COLLAPSING = /\/\/|\/\.\.?(\/|$)|.\/$/;

/** `path` made absolute against the absolute folder `base`, with no ".", ".." or trailing slash. */
export function absolute(base: Bytes, path: Bytes): Bytes {
  const joined = path.startsWith("/") ? path : `${base}/${path}`;
  return NEEDS_COLLAPSING.test(joined) ? posix.resolve(joined) : joined;
}

export function dirname(path: Bytes): Bytes {
  return posix.dirname(path);
}

export function basename(path: Bytes): Bytes {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** The last extension, with its dot. */
export function extension(path: Bytes): Bytes {
  const name = basename(path);
  return name.includes(".") ? name.slice(name.lastIndexOf(".")) : "";
}

/** True for the folder itself too. */
export function isInside(folder: Bytes, path: Bytes): boolean {
  return path.startsWith(folder) && (path.length === folder.length || path[folder.length] === "/" || folder === "/");
}

/** The way from one absolute path to another; empty when they are the same. */
export function relative(from: Bytes, to: Bytes): Bytes {
  return posix.relative(from, to);
}

/** Forward slashes, none doubled and none at the end; a leading "~" becomes `home`, if that is given. */
export function toCMakePath(path: Bytes, home?: Bytes): Bytes {
  const slashed = path.replace(/[\\/]+/g, "/");
  const expanded = home !== undefined && /^~(\/|$)/.test(slashed) ? home + slashed.slice(1) : slashed;
  return /^(.:)?\/$/.test(expanded) ? expanded : expanded.replace(/\/$/, "");
}

/** The deepest folder that is, or holds, each of these absolute paths. */
export function commonFolder(paths: readonly Bytes[]): Bytes {
  let folder = paths[0] ?? "/";
  for (const path of paths) while (!isInside(folder, path)) folder = dirname(folder);
  return folder;
}

/** For a pattern: a path matches only where no character of a file name goes on after it. */
export const PATH_END = "(?![\\w\\x80-\\xff+~@-]|\\.\\w)";
