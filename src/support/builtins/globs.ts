// The wildcards of file(GLOB) and of PATTERN options.
import type { Bytes } from "../bytes.js";
import { type Host, isDirectory } from "../host.js";
import { compileRegex, quoteRegex } from "../regex/compile.js";

/** A CMake regular expression, not anchored, for a pattern with *, ? and [...]. No wildcard takes a slash. */
export function globToRegex(pattern: Bytes): Bytes {
  return pattern.replace(/\[([!^]?)(\]?[^\]]*)\]|[^]/g, (token, negated?: string, members?: string) => {
    if (members) return `[${negated ? "^" : ""}${members}]`;
    return token === "*" ? "[^/]*" : token === "?" ? "[^/]" : quoteRegex(token);
  });
}

/** The same for a PATTERN option, which matches the end of a path from a slash on. */
export function patternToRegex(pattern: Bytes): Bytes {
  return `/${globToRegex(pattern)}$`;
}

export interface GlobOptions {
  /** Looks for the last part of the pattern in all folders below. */
  readonly recurse: boolean;
  readonly listDirectories: boolean;
  readonly followLinks: boolean;
}

/** The paths that an absolute pattern matches. What stands before the first wildcard is kept as written. */
export function glob(host: Host, pattern: Bytes, options: GlobOptions): Bytes[] {
  const wildcard = pattern.search(/(?<!\\)[*?[]/);
  const fixed = pattern.lastIndexOf("/", wildcard < 0 ? undefined : wildcard);
  const matchers = pattern
    .slice(fixed + 1)
    .split("/")
    .filter(Boolean)
    .map((part) => compileRegex(`^${globToRegex(part)}$`));
  const last = matchers.pop();
  if (!last) return [];
  const matchesIn = (folder: Bytes, matcher: RegExp): Bytes[] =>
    (host.readDirectory(`${folder}/`) ?? []).filter((name) => matcher.test(name)).map((name) => `${folder}/${name}`);
  let folders = [pattern.slice(0, fixed)];
  for (const matcher of matchers) folders = folders.flatMap((folder) => matchesIn(folder, matcher));
  if (options.recurse) return folders.flatMap((folder) => [...descend(host, folder, last, options, [])]);
  const found = folders.flatMap((folder) => matchesIn(folder, last));
  return options.listDirectories ? found : found.filter((path) => !isDirectory(host, path));
}

/** `linkedFrom` holds the folders in which a link was followed on the way here; meeting one again is a loop. */
function* descend(
  host: Host,
  folder: Bytes,
  matcher: RegExp,
  options: GlobOptions,
  linkedFrom: Bytes[],
): Generator<Bytes> {
  for (const name of host.readDirectory(`${folder}/`) ?? []) {
    const path = `${folder}/${name}`;
    const kind = host.linkStatus(path)?.kind;
    const follows = kind === "link" && options.followLinks && isDirectory(host, path);
    if (kind !== "directory" && !follows) {
      if (matcher.test(name)) yield path;
      continue;
    }
    const here = follows ? host.realPath(`${folder}/`) : undefined;
    if (here !== undefined && linkedFrom.includes(here)) continue;
    if (options.listDirectories) yield path;
    yield* descend(host, path, matcher, options, here === undefined ? linkedFrom : [...linkedFrom, here]);
  }
}
