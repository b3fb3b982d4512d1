// A change set as a unified patch that both `git apply` and `patch -p1` take.
import { structuredPatch } from "diff";
import type { Bytes } from "../../support/bytes.js";
import type { Host } from "../../support/host.js";
import { commonFolder, relative } from "../../support/paths.js";
import { type Change, type ChangeSet, type FileState, isExecutableMode } from "./change-set.js";
import { workTreeOf } from "./git.js";

export interface Patch {
  readonly text: Bytes;
  /** The folder to apply it in. */
  readonly root: Bytes;
}

/** Past this many differing lines the search for a small patch takes too long, and the file is replaced whole. */
const MOST_EDITS = 2000;
const NO_FINAL_NEWLINE = "\\ No newline at end of file";

/** `home` is the folder that the paths should start from, where that can be done. */
export function makePatch(host: Host, changes: ChangeSet, home: Bytes): Patch {
  let root = commonFolder([home, ...changes.map((change) => change.path)]);
  // git reads the paths under a "diff --git" line from the top of its work tree, and skips them in silence when it
  // runs further down. There we do without those lines, or if a mode needs them, start the paths from the top.
  const top = workTreeOf(host, root) ?? root;
  const forGit = top === root || changes.some(needsGitHeader);
  if (forGit) root = top;
  return { root, text: changes.map((change) => filePatch(change, relative(root, change.path), forGit)).join("") };
}

function needsGitHeader({ before, after }: Change): boolean {
  if (before?.content === "" || after?.content === "") return true;
  return after !== undefined && gitMode(after) !== (before ? gitMode(before) : "100644");
}

function filePatch({ before, after }: Change, name: Bytes, forGit: boolean): Bytes {
  const [oldName, newName] = [quoted(`a/${name}`), quoted(`b/${name}`)];
  const header = forGit ? [`diff --git ${oldName} ${newName}`, ...modeLines(before, after)] : [];
  const body = hunks(before?.content ?? "", after?.content ?? "");
  const names = [`--- ${before ? oldName : "/dev/null"}`, `+++ ${after ? newName : "/dev/null"}`];
  return `${[...header, ...(body.length > 0 ? names : []), ...body].join("\n")}\n`;
}

function modeLines(before: FileState | undefined, after: FileState | undefined): Bytes[] {
  if (before && after) {
    return gitMode(before) === gitMode(after) ? [] : [`old mode ${gitMode(before)}`, `new mode ${gitMode(after)}`];
  }
  // Only the hash of the empty file tells patch that it is to remove one.
  if (before) return [`deleted file mode ${gitMode(before)}`, ...(before.content ? [] : ["index e69de29..0000000"])];
  return after ? [`new file mode ${gitMode(after)}`] : [];
}

function gitMode({ mode }: FileState): string {
  return isExecutableMode(mode) ? "100755" : "100644";
}

function hunks(before: Bytes, after: Bytes): Bytes[] {
  if (before === after) return [];
  const options = { context: 3, maxEditLength: MOST_EDITS };
  const found = before && after ? structuredPatch("", "", before, after, "", "", options)?.hunks : undefined;
  if (found) {
    return found.flatMap((hunk) => [
      `@@ -${span(hunk.oldStart, hunk.oldLines)} +${span(hunk.newStart, hunk.newLines)} @@`,
      ...hunk.lines,
    ]);
  }
  const [removed, added] = [marked("-", before), marked("+", after)];
  const size = (lines: Bytes[]): number => lines.length - (lines.at(-1) === NO_FINAL_NEWLINE ? 1 : 0);
  return [`@@ -${span(1, size(removed))} +${span(1, size(added))} @@`, ...removed, ...added];
}

function span(start: number, length: number): string {
  return `${length === 0 ? start - 1 : start},${length}`;
}

function marked(mark: string, content: Bytes): Bytes[] {
  const lines = content.split("\n").map((line) => mark + line);
  return lines.at(-1) === mark ? lines.slice(0, -1) : [...lines, NO_FINAL_NEWLINE];
}

/** In git's C-style quotes where the name has a space or a byte that is not plain. */
function quoted(name: Bytes): Bytes {
  const escaped = name.replace(/["\\]|[^ -~]/g, (byte) =>
    byte === '"' || byte === "\\" ? `\\${byte}` : `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`,
  );
  return escaped === name && !name.includes(" ") ? name : `"${escaped}"`;
}
