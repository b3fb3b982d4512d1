import type { BuildGraph } from "../ir/graph.js";
import { showText, type Text } from "../ir/text.js";
import type { Bytes } from "../support/bytes.js";
import type { Host } from "../support/host.js";
import type { Diagnostic } from "../support/diagnostics.js";
import { dirname, isInside } from "../support/paths.js";
import type { Origin } from "../support/source.js";
import type { Pass, Repair } from "./findings.js";
import { absolutePathsIn, findMachineFolders, type MachinePath, type Surroundings } from "./machine-folders.js";
import { mapTexts, pathReplacer } from "./map-texts.js";
import { declaredFiles, isCustomCommand, recipesOf, wordsOf } from "./recipes.js";

/** Replaces the folders of somebody's machine with the project's own. */
export function repairHardCodedPaths(graph: BuildGraph, around: Omit<Surroundings, "projectName">): Pass {
  const mentions = [...machinePaths(graph)];
  const folders = findMachineFolders(mentions, { ...around, projectName: graph.project.name });
  const longestFirst = [...folders].sort(([a], [b]) => b.length - a.length);
  const repairs = longestFirst.flatMap(([from, to]) => {
    const mention = mentions.find(({ path }) => longestFirst.find(([folder]) => isInside(folder, path))?.[0] === from);
    return mention ? [hardCodedPath(from, to, mention.origin)] : [];
  });
  if (repairs.length === 0) return { graph, repairs };
  const replace = pathReplacer(folders);
  return { graph: mapTexts(graph, (text) => replace(withoutBase(text))), repairs };
}

export function describeMachineFolder(from: Bytes, to: Text): Bytes {
  return `${from} is a folder of one machine; it is taken to mean ${showText(to)}`;
}

function hardCodedPath(from: Bytes, to: Text, origin: Origin): Repair {
  return { id: "hard-coded-path", severity: "warning", message: describeMachineFolder(from, to), origin, from, to };
}

/** The resolver lets through a source in a folder that is not on this machine, in case it can be mapped. */
export function findMissingSources(graph: BuildGraph, host: Host): Diagnostic[] {
  const declared = new Set(recipesOf(graph).flatMap(declaredFiles));
  const isMissing = (path: Text): boolean => path.startsWith("/") && !declared.has(path) && !host.status(dirname(path));
  return graph.targets.flatMap(({ name, origin, compiles, otherSources }) =>
    [...compiles.flatMap(({ sources }) => sources.map(({ path }) => path)), ...otherSources]
      .filter(isMissing)
      .map((path) => ({
        id: "missing-source",
        severity: "error",
        message: `cannot find the source file "${path}" of "${name}"`,
        origin,
        help: "correct the name, or add the add_custom_command that makes the file",
      })),
  );
}

/** On Unix, CMake takes C:/dev for a relative path and puts a folder before it. */
function withoutBase(text: Text): Text {
  return text.replace(/^[\uE000\uE001].*\/(?=[A-Za-z]:\/)/, "");
}

function* machinePaths(graph: BuildGraph): Generator<MachinePath & { origin: Origin }> {
  function* within(texts: readonly Text[], origin: Origin, madeIn?: Text): ReturnType<typeof machinePaths> {
    for (const text of texts) for (const path of absolutePathsIn(withoutBase(text))) yield { path, origin, madeIn };
  }
  for (const recipe of recipesOf(graph)) {
    yield* within(declaredFiles(recipe), recipe.origin, isCustomCommand(recipe) ? recipe.binaryFolder : undefined);
    yield* within([...recipe.inputs, recipe.workingDirectory, ...wordsOf(recipe)], recipe.origin);
  }
  const seen = new Set<Text>();
  for (const target of graph.targets) {
    for (const path of target.otherSources) if (path.startsWith("/")) yield { path, origin: target.origin };
    for (const { sources, includes } of target.compiles) {
      for (const { path, origin } of sources) if (path.startsWith("/")) yield { path, origin };
      for (const { text, origin = target.origin } of includes) {
        if (text.startsWith("/") && !seen.has(text) && seen.add(text)) yield { path: text, origin };
      }
    }
  }
}
