import type { Bytes } from "../../support/bytes.js";
import type { Diagnostics } from "../../support/diagnostics.js";
import { findOnPath, type Host } from "../../support/host.js";
import { basename, dirname, relative } from "../../support/paths.js";
import type { ChangeSet } from "./change-set.js";

/** The top of the git work tree that holds a folder. */
export function workTreeOf(host: Host, folder: Bytes): Bytes | undefined {
  if (host.linkStatus(`${folder}/.git`)) return folder;
  return folder === "/" ? undefined : workTreeOf(host, dirname(folder));
}

/** CMake projects often ignore "Makefile", and then a commit of the conversion lacks its point. */
export function warnOfIgnoredFiles(host: Host, changes: ChangeSet, diagnostics: Diagnostics): void {
  const paths = changes.filter((change) => change.after).map((change) => change.path);
  const top = paths[0] && workTreeOf(host, dirname(paths[0]));
  const git = top && findOnPath(host, "git");
  if (!top || !git) return;
  const { stdout } = host.run({
    // A repository's own configuration could otherwise name a program to run.
    argv: [git, "-c", "core.fsmonitor=false", "check-ignore", "--verbose", "--stdin", "-z"],
    cwd: top,
    input: paths.map((path) => `./${relative(top, path)}\0`).join(""),
  });
  const reported = new Set<Bytes>();
  for (const [, file, line, pattern = "", path = ""] of stdout.matchAll(/([^\0]*)\0(\d*)\0([^\0]*)\0([^\0]*)\0/g)) {
    if (pattern.startsWith("!") || reported.has(pattern)) continue;
    reported.add(pattern);
    diagnostics.warn({
      id: "ignored-by-git",
      message: `git ignores ${basename(path)}, because of "${pattern}" in ${file}:${line}`,
      help: `remove that line, or use git add --force ${path.slice(2)}`,
    });
  }
}
