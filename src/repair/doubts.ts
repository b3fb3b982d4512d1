// What is said about a declared file that is left as it is.
import type { Recipe } from "../ir/commands.js";
import type { BuildGraph } from "../ir/graph.js";
import { showText, type Text } from "../ir/text.js";
import type { Diagnostic } from "../support/diagnostics.js";
import { basename } from "../support/paths.js";
import { folderOf, resolvePath } from "./paths.js";
import type { StartingFiles } from "./project-files.js";
import { declaredFiles, isCustomCommand, recipesOf, wordsOf } from "./recipes.js";
import type { Effects } from "./writes/effects.js";

const OBSERVE = "--observe runs the command in a scratch copy and sees what it writes";

export function neverWritten(file: Text, recipe: Recipe, written: readonly Text[]): Diagnostic {
  const suffix = /\.\w+$/.exec(file)?.[0] ?? "\0";
  const alike = written.filter((path) => path.endsWith(suffix) && !declaredFiles(recipe).includes(path));
  const { origin } = recipe;
  const message = `the command never writes ${showText(file)}`;
  if (alike.length > 0) {
    const notes = [`it writes ${alike.map(showText).join(", ")}`];
    return { id: "output-doubtful", severity: "warning", message, origin, notes, help: "correct the name if it is a slip" };
  }
  if (!isCustomCommand(recipe) || !recipe.outputs.includes(file)) {
    return { id: "output-doubtful", severity: "note", message, origin };
  }
  const help = "if that is not meant, have the command touch the file";
  return { id: "always-runs", severity: "note", message: `${message}, so it runs on every build`, origin, help };
}

export function probablyElsewhere(file: Text, recipe: Recipe, candidates: readonly Text[]): Diagnostic {
  return {
    id: "output-doubtful",
    severity: "warning",
    message: `the command declares ${showText(file)}, but may write ${candidates.map(showText).join(" or ")}`,
    origin: recipe.origin,
    help: OBSERVE,
  };
}

/** Nothing shows that the file is written. That is worth a warning only if the sources expect another. */
export function unconfirmed(file: Text, recipe: Recipe, graph: BuildGraph, files: StartingFiles): Diagnostic {
  const wanted = headerWantedInstead(file, graph, files);
  return {
    id: "output-doubtful",
    severity: wanted ? "warning" : "note",
    message: `cannot tell whether the command writes ${showText(file)}`,
    origin: recipe.origin,
    notes: wanted ? [wanted] : [],
    help: OBSERVE,
  };
}

function headerWantedInstead(file: Text, graph: BuildGraph, files: StartingFiles): string | undefined {
  const groups = graph.targets.filter((target) => target.otherSources.includes(file)).flatMap(({ compiles }) => compiles);
  const included = groups.flatMap(({ sources, includes }) =>
    sources.flatMap(({ path }) =>
      [...(files.read(path) ?? "").matchAll(/^[ \t]*#[ \t]*include[ \t]*"([^"\n]+)"/gm)].map(([, name = ""]) => {
        return { source: path, name, folders: [folderOf(path), ...includes.map(({ text }) => text)] };
      }),
    ),
  );
  if (included.some(({ name }) => basename(name) === basename(file))) return undefined;
  const declared = new Set(recipesOf(graph).flatMap(declaredFiles));
  const stem = (path: Text): Text => basename(path).replace(/\..*/, "");
  const missing = included.find(
    ({ name, folders }) =>
      stem(name) === stem(file) &&
      !folders.map((folder) => resolvePath(folder, name)).some((path) => declared.has(path) || files.exists(path)),
  );
  return missing && `${showText(missing.source)} includes ${missing.name}, which nothing declares`;
}

/** Whether the file's name stands in one of the recipe's scripts, or in the sources of a program that it runs. */
export function isNamedByProgram(file: Text, recipe: Recipe, effects: Effects, graph: BuildGraph, files: StartingFiles): boolean {
  const words = new Set([...wordsOf(recipe), ...effects.opaque.flatMap(({ argv, folder }) => argv.map((word) => resolvePath(folder, word)))]);
  const sources = graph.targets
    .filter(({ link }) => link && words.has(link.output))
    .flatMap(({ compiles }) => compiles.flatMap((group) => group.sources.map(({ path }) => path)));
  return [...words, ...sources].some((path) => files.read(path)?.includes(basename(file)));
}
