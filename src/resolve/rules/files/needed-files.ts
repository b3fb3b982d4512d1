// A compiler or script can read any file without the graph knowing, so a file goes only when there is a reason to
// think that it served configuring alone, and nothing that stays mentions it.
import type { Recipe } from "../../../ir/commands.js";
import type { GeneratedFile } from "../../../ir/files.js";
import type { BuildGraph } from "../../../ir/graph.js";
import { BUILD, type Text } from "../../../ir/text.js";
import { GENERATE_REQUESTS } from "../../../model/generate-requests.js";
import { CONFIGURE_ONLY_PATHS } from "../../../model/rules.js";
import { getOrCreate } from "../../../support/collections.js";
import { basename, dirname } from "../../../support/paths.js";
import type { Resolution } from "../../context.js";
import { forEachText } from "../texts.js";

type Readers = Pick<BuildGraph, "targets" | "commands" | "tests" | "installs">;

/** `dropped` holds the commands of targets that were left out. */
export function neededFiles(
  resolution: Resolution,
  files: readonly GeneratedFile[],
  readers: Readers,
  dropped: readonly Recipe[],
): GeneratedFile[] {
  const { model, anchors } = resolution;
  const binaryFolders = new Set(model.directories.map((directory) => anchors.lift(directory.binaryFolder)));
  const suspects = suspectPaths(resolution, dropped);
  const trees = new Set(readers.installs.flatMap((step) => (step.kind === "tree" ? (step.from ?? []) : [])));
  const usedFolders = foldersInUse(readers);
  const isSafe = ({ path }: GeneratedFile): boolean => {
    const chain = withParents(path);
    if (chain.some((folder) => trees.has(folder))) return true;
    if (binaryFolders.has(path)) return false;
    // try_compile is often given a directory's own binary folder to work in.
    return (
      !isBookkeeping(path) && !isCMakeCode(path) && !chain.some((one) => suspects.has(one) && !binaryFolders.has(one))
    );
  };
  const kept = new Set(files.filter(isSafe));

  let doubtful = files.filter((file) => !kept.has(file) && file.content.kind !== "folder");
  let fresh: readonly unknown[] = [readers, [...kept].map((file) => file.content)];
  while (doubtful.length > 0 && fresh.length > 0) {
    const names = namesIn(fresh);
    const found = doubtful.filter(({ path }) => names.has(path) || (!isBookkeeping(path) && names.has(basename(path))));
    for (const file of found) kept.add(file);
    doubtful = doubtful.filter((file) => !kept.has(file));
    fresh = found.map((file) => file.content);
  }
  const staying = files.filter((file) => kept.has(file));
  return [...staying, ...foldersOfDirectories(binaryFolders, usedFolders, staying)];
}

/** CMake makes a folder for each directory, and CMakeFiles in it. Those in use must be there even with no file. */
function foldersOfDirectories(
  binaryFolders: ReadonlySet<Text>,
  used: ReadonlySet<Text>,
  files: readonly GeneratedFile[],
): GeneratedFile[] {
  const wanted = [...binaryFolders]
    .flatMap((folder) => [folder, `${folder}/CMakeFiles`])
    .filter((path) => used.has(path));
  const implied = new Set([...files.map(({ path }) => path), ...wanted].map(dirname).flatMap(withParents));
  return wanted
    .filter((path) => path !== BUILD && !implied.has(path))
    .sort()
    .map((path) => ({ path, content: { kind: "folder" } }));
}

function isBookkeeping(path: Text): boolean {
  return /\/(CMakeFiles|CMakeTmp)(\/|$)/.test(path);
}

/** Apart from the files by which find_package enters a build folder. */
function isCMakeCode(path: Text): boolean {
  return /\/CPack\w*\.cmake$/.test(path) || (path.endsWith(".cmake") && !/config(-?version)?\.cmake$/i.test(path));
}

/** What configuring wrote only to read it again, and the scripts of targets that are gone. */
function suspectPaths({ model, anchors }: Resolution, dropped: readonly Recipe[]): Set<Text> {
  const paths = [
    ...model.state(CONFIGURE_ONLY_PATHS),
    ...[...model.writtenFiles.values()].flatMap((file) => (file.kind === "configured" ? file.template : [])),
    ...model.state(GENERATE_REQUESTS).flatMap(({ source }) => ("input" in source ? source.input : [])),
  ];
  const suspects = new Set(paths.map(anchors.lift));
  for (const { lines } of dropped) forEachText(lines, (word) => suspects.add(word));
  return suspects;
}

function withParents(path: Text): Text[] {
  return path.startsWith(`${BUILD}/`) ? [path, ...withParents(dirname(path))] : [path];
}

const BUILD_PATH = /\uE001[\w\x80-\xff./+-]*/g;

/** The folders that a compiler searches, that a test runs in, or that a command or test might write into. */
function foldersInUse({ targets, commands, tests }: Readers): Set<Text> {
  const recipes = targets.flatMap(({ recipe, beforeLink, afterLink }) => [recipe ?? [], beforeLink, afterLink].flat());
  const runs = [...commands, ...recipes].map((recipe) => [recipe.workingDirectory, recipe.lines] as const);
  const folders = new Set(
    targets.flatMap(({ compiles }) => compiles.flatMap(({ includes }) => includes.map(({ text }) => text))),
  );
  for (const { workingDirectory } of tests) folders.add(workingDirectory);
  // Tests repeat the same few words.
  const wordsByFolder = new Map<Text, Set<Text>>();
  for (const [folder, words] of [...runs, ...tests.map((test) => [test.workingDirectory, test.command] as const)]) {
    const found = getOrCreate(wordsByFolder, folder, () => new Set());
    forEachText(words, (word) => found.add(word));
  }
  for (const [folder, words] of wordsByFolder) {
    for (const path of [...words].flatMap((word) => word.match(BUILD_PATH) ?? `${folder}/${word}`)) {
      for (const parent of withParents(path)) folders.add(parent.replace(/\/$/, ""));
    }
  }
  return folders;
}

/** Every text, every path of the build folder inside one, and every word that could be a file name. */
function namesIn(nodes: readonly unknown[]): Set<Text> {
  const names = new Set<Text>();
  const texts = new Set<Text>();
  forEachText(nodes, (text) => texts.add(text));
  for (const text of texts) {
    for (const name of [text, ...(text.match(BUILD_PATH) ?? []), ...(text.match(/[\w\x80-\xff.+-]+/g) ?? [])])
      names.add(name);
  }
  return names;
}
