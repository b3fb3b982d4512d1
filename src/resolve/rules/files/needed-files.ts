// A compiler or script can read any file without the graph knowing, so a file goes only when there is a reason to
// think that it served configuring alone, and nothing that stays mentions its name.
import type { GeneratedFile } from "../../../ir/files.js";
import type { Target } from "../../../ir/targets.js";
import { BUILD, type Text } from "../../../ir/text.js";
import { CONFIGURE_ONLY_PATHS } from "../../../model/rules.js";
import type { Bytes } from "../../../support/bytes.js";
import { basename, dirname } from "../../../support/paths.js";
import type { Resolution } from "../../context.js";
import { forEachText } from "../texts.js";

export interface Readers {
  /** The parts of the graph that might name a file. */
  readonly nodes: readonly unknown[];
  /** The parts that run programs, which might write into a folder. */
  readonly runners: readonly unknown[];
  readonly leftOut: readonly Target[];
  /** What only ctest would have read. */
  readonly testScripts: readonly Bytes[];
}

export function neededFiles(
  resolution: Resolution,
  files: readonly GeneratedFile[],
  readers: Readers,
): GeneratedFile[] {
  const { model, anchors } = resolution;
  const binaryFolders = new Set(model.directories.map((directory) => anchors.lift(directory.binaryFolder)));
  const isSuspect = suspicion(resolution, readers);
  const kept = new Set(files.filter(({ path }) => !isSuspect(path) && !binaryFolders.has(path)));

  const usedFolders = namesIn(readers.runners);
  for (const file of files) if (binaryFolders.has(file.path) && usedFolders.has(basename(file.path))) kept.add(file);

  let doubtful = files.filter((file) => !kept.has(file) && file.content.kind !== "folder");
  let fresh: readonly unknown[] = [readers.nodes, [...kept].map((file) => file.content)];
  while (doubtful.length > 0 && fresh.length > 0) {
    const names = namesIn(fresh);
    const found = doubtful.filter(({ path }) => names.has(path) || (!isBookkeeping(path) && names.has(basename(path))));
    for (const file of found) kept.add(file);
    doubtful = doubtful.filter((file) => !kept.has(file));
    fresh = found.map((file) => file.content);
  }
  return files.filter((file) => kept.has(file));
}

function isBookkeeping(path: Text): boolean {
  return /\/(CMakeFiles|CMakeTmp)(\/|$)/.test(path);
}

function suspicion({ model, anchors }: Resolution, { leftOut, testScripts }: Readers): (path: Text) => boolean {
  const templates = [...model.writtenFiles.values()].flatMap((file) =>
    file.kind === "configured" ? file.template : [],
  );
  const suspects = new Set([...model.state(CONFIGURE_ONLY_PATHS), ...templates, ...testScripts].map(anchors.lift));
  forEachText(
    leftOut.map((target) => target.recipe?.lines),
    (word) => suspects.add(word),
  );
  // try_compile is often given a directory's own binary folder to work in.
  for (const directory of model.directories) suspects.delete(anchors.lift(directory.binaryFolder));
  const isBelowSuspect = (path: Text): boolean =>
    suspects.has(path) || (path.startsWith(`${BUILD}/`) && isBelowSuspect(dirname(path)));
  return (path) => isBookkeeping(path) || /\/CPack\w*\.cmake$/.test(path) || isBelowSuspect(path);
}

/** Every text, every path of the build folder inside one, and every word that could be a file name. */
function namesIn(nodes: readonly unknown[]): Set<Text> {
  const names = new Set<Text>();
  forEachText(nodes, (text) => {
    if (names.has(text)) return;
    names.add(text);
    for (const [path] of text.matchAll(/\uE001[\w\x80-\xff./+-]*/g)) names.add(path);
    for (const [name] of text.matchAll(/[\w\x80-\xff.+-]+/g)) names.add(name);
  });
  return names;
}
