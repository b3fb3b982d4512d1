// Makes each recipe declare its files where it really writes them, and everything that uses them follow.
import type { Recipe } from "../ir/commands.js";
import type { BuildGraph } from "../ir/graph.js";
import { showText, type Text } from "../ir/text.js";
import { unique } from "../support/collections.js";
import type { Diagnostic } from "../support/diagnostics.js";
import { basename } from "../support/paths.js";
import { isNamedByProgram, neverWritten, probablyElsewhere, unconfirmed } from "./doubts.js";
import { type Observer, type Pass, type Repair, REPAIR_HELP } from "./findings.js";
import { type Location, locateFile, locateObserved } from "./locate-file.js";
import { mapTexts, pathReplacer } from "./map-texts.js";
import { isKnown, resolvePath } from "./paths.js";
import type { StartingFiles } from "./project-files.js";
import { declaredFiles, isCustomCommand, mapRecipes, recipesOf } from "./recipes.js";
import type { Effects } from "./writes/effects.js";
import { readRecipe } from "./writes/read-recipe.js";

export interface OutputPaths extends Pass {
  readonly doubts: readonly Diagnostic[];
  /** The declared files that are written where they are declared. */
  readonly confirmed: ReadonlySet<Text>;
  /** The declared files that are never written. */
  readonly unwritten: ReadonlySet<Text>;
}

export function repairOutputPaths(graph: BuildGraph, files: StartingFiles, observe?: Observer): OutputPaths {
  const recipes = recipesOf(graph).filter((recipe) => recipe.lines.length > 0 && declaredFiles(recipe).length > 0);
  const taken = new Set([
    ...recipes.flatMap(declaredFiles),
    ...graph.targets.flatMap(({ link }) => link?.output ?? []),
  ]);
  const moves = new Map<Text, Text>();
  const repairs: Repair[] = [];
  const doubts: Diagnostic[] = [];
  const confirmed = new Set<Text>();
  const unwritten = new Set<Text>();
  for (const recipe of recipes) {
    const effects = readRecipe(recipe, files);
    const symbolic = isCustomCommand(recipe) ? recipe.symbolicOutputs : [];
    const declared = declaredFiles(recipe).filter((file) => !symbolic.includes(file));
    const evidence = {
      effects,
      isSpokenFor: (path: Text) => taken.has(path) || recipe.inputs.includes(path),
      exists: (path: Text) => files.exists(path),
    };
    const read = declared.map((file): [Text, Location] => [file, locateFile(file, evidence)]);
    const isOpen = read.some(([, { kind }]) => kind === "undecided" || kind === "never");
    const observed = isOpen ? observe?.(recipe) : undefined;
    for (const [file, guess] of read) {
      const location = observed ? locateObserved(file, declared, observed) : guess;
      if (location.kind === "right") confirmed.add(file);
      else if (location.kind === "never") {
        unwritten.add(file);
        doubts.push(neverWritten(file, recipe, observed ?? [...effects.written].filter(isKnown)));
      } else if (location.kind === "elsewhere" && !taken.has(location.path)) {
        taken.add(location.path);
        moves.set(file, location.path);
      } else {
        const candidates = location.kind === "elsewhere" ? [location.path] : location.candidates;
        if (candidates.length > 0) doubts.push(probablyElsewhere(file, recipe, candidates));
        else if (!goesAnywhere(file, effects) && isNamedByProgram(file, recipe, effects, graph, files))
          confirmed.add(file);
        else doubts.push(unconfirmed(file, recipe, graph, files));
      }
    }
    const own = new Map(declared.filter((file) => moves.has(file)).map((file) => [file, moves.get(file) ?? file]));
    if (own.size > 0) repairs.push(mismatch(own, recipe, files));
  }
  return { graph: moveFiles(graph, moves), repairs, doubts, confirmed, unwritten };
}

/** Whether a file of this name is written into a folder that is computed. */
function goesAnywhere(file: Text, { written }: Effects): boolean {
  return [...written].some((path) => basename(path) === basename(file));
}

function mismatch(moves: ReadonlyMap<Text, Text>, recipe: Recipe, files: StartingFiles): Repair {
  const [[from, to] = ["", ""], ...others] = moves;
  const isOutput = isCustomCommand(recipe) && recipe.outputs.includes(from);
  return {
    id: "output-mismatch",
    severity: "warning",
    message: `${isOutput ? "OUTPUT" : "BYPRODUCTS"} names ${showText(from)}, but the command writes ${showText(to)}`,
    notes: [
      ...(others.length > 0 ? [`likewise ${others.map(([, path]) => showText(path)).join(", ")}`] : []),
      ...(isOutput ? ["under CMake such a command runs again on every build"] : []),
    ],
    help: REPAIR_HELP,
    origin: recipe.origin,
    moves,
    checkedIn: [...moves.values()].filter((path) => files.isCheckedIn(path)),
  };
}

function moveFiles(graph: BuildGraph, moves: ReadonlyMap<Text, Text>): BuildGraph {
  if (moves.size === 0) return graph;
  // A command that depends on a moved file may also name it by a path relative to where it runs.
  const { targets, commands, tests, installs } = mapRecipes(graph, (recipe) => {
    const follow = (word: Text): Text => {
      const path = resolvePath(recipe.workingDirectory, word);
      return moves.has(path) && recipe.inputs.includes(path) ? path : word;
    };
    return { ...recipe, lines: mapTexts(recipe.lines, follow) };
  });
  return { ...graph, ...mapTexts({ targets, commands, tests, installs }, pathReplacer(moves)) };
}

export function dropDuplicateByproducts(graph: BuildGraph): Pass {
  const repairs: Repair[] = [];
  const commands = graph.commands.map((command) => {
    const duplicates = unique(command.byproducts.filter((path) => command.outputs.includes(path)));
    for (const path of duplicates) {
      const message = `${showText(path)} is both an OUTPUT and among the BYPRODUCTS`;
      const notes = ["Ninja refuses two rules for one file"];
      repairs.push({ id: "duplicate-byproduct", severity: "warning", message, notes, origin: command.origin, path });
    }
    return { ...command, byproducts: command.byproducts.filter((path) => !duplicates.includes(path)) };
  });
  return { graph: { ...graph, commands }, repairs };
}

/** Marks the declared files that belong to the project, so that no clean removes them. */
export function protectCheckedIn(
  graph: BuildGraph,
  files: StartingFiles,
  earlier: readonly Repair[],
): Pass & { checkedIn: Set<Text> } {
  const moved = new Set(earlier.flatMap((repair) => (repair.id === "output-mismatch" ? repair.checkedIn : [])));
  const repairs: Repair[] = [];
  const checkedIn = new Set<Text>();
  for (const recipe of recipesOf(graph)) {
    for (const path of declaredFiles(recipe).filter((path) => files.isCheckedIn(path))) {
      checkedIn.add(path);
      if (moved.has(path) || recipe.lines.length === 0) continue;
      const message = `${showText(path)} is checked in, and CMake's clean deletes it because a command declares it`;
      repairs.push({ id: "checked-in-output", severity: "note", message, origin: recipe.origin, path });
    }
  }
  const commands = graph.commands.map((command) => ({
    ...command,
    checkedIn: declaredFiles(command).filter((path) => checkedIn.has(path)),
  }));
  return { graph: { ...graph, commands }, repairs, checkedIn };
}
