// Makes each recipe declare its files where it really writes them, and everything that uses them follow.
import type { Recipe } from "../ir/commands.js";
import type { BuildGraph } from "../ir/graph.js";
import { showText, type Text } from "../ir/text.js";
import type { Diagnostic } from "../support/diagnostics.js";
import { neverWritten, probablyElsewhere, unconfirmed } from "./doubts.js";
import { type Observer, type Pass, type Repair, REPAIR_HELP } from "./findings.js";
import { Hints } from "./hints.js";
import { type Location, locateFiles, locateObserved } from "./locate-file.js";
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
  const survey = new Survey(graph, files, observe);
  for (const recipe of recipesOf(graph))
    if (recipe.lines.length > 0 && declaredFiles(recipe).length > 0) survey.examine(recipe);
  const { moves, repairs, doubts, confirmed, unwritten } = survey;
  return { graph: moveFiles(graph, moves), repairs, doubts, confirmed, unwritten };
}

class Survey {
  readonly moves = new Map<Text, Text>();
  readonly repairs: Repair[] = [];
  readonly doubts: Diagnostic[] = [];
  readonly confirmed = new Set<Text>();
  readonly unwritten = new Set<Text>();
  /** The paths that have a rule already. */
  private readonly taken: Set<Text>;
  private readonly hints: Hints;

  constructor(
    graph: BuildGraph,
    private readonly files: StartingFiles,
    private readonly observe: Observer | undefined,
  ) {
    this.taken = new Set([
      ...recipesOf(graph).flatMap(declaredFiles),
      ...graph.targets.flatMap(({ link }) => link?.output ?? []),
    ]);
    this.hints = new Hints(graph, files);
  }

  examine(recipe: Recipe): void {
    const effects = readRecipe(recipe, this.files);
    const { locations, written } = this.locate(recipe, effects);
    const moves = new Map<Text, Text>();
    const unknown: Text[] = [];
    for (const [file, location] of locations) {
      if (location.kind === "right") this.confirmed.add(file);
      else if (location.kind === "likely") {
        if (this.hints.headerWantedInstead(file)) unknown.push(file);
        else this.confirmed.add(file);
      } else if (location.kind === "never") {
        this.unwritten.add(file);
        this.doubts.push(neverWritten(file, recipe, written));
      } else if (location.kind === "elsewhere" && !this.taken.has(location.path)) {
        this.taken.add(location.path);
        moves.set(file, location.path);
      } else {
        const candidates = location.kind === "elsewhere" ? [location.path] : location.candidates;
        if (candidates.length > 0) this.doubts.push(probablyElsewhere(file, recipe, candidates));
        else if (this.hints.isNamedByProgram(file, recipe, effects)) this.confirmed.add(file);
        else unknown.push(file);
      }
    }
    for (const [from, to] of moves) this.moves.set(from, to);
    if (moves.size > 0) this.repairs.push(mismatch(moves, recipe, this.files));
    if (unknown.length > 0) this.doubts.push(unconfirmed(unknown, recipe, this.hints));
  }

  private locate(recipe: Recipe, effects: Effects): { locations: [Text, Location][]; written: readonly Text[] } {
    const symbolic = isCustomCommand(recipe) ? recipe.symbolicOutputs : [];
    const declared = declaredFiles(recipe).filter((file) => !symbolic.includes(file));
    const evidence = {
      effects,
      isSpokenFor: (path: Text) => this.taken.has(path) || recipe.inputs.includes(path),
      exists: (path: Text) => this.files.exists(path),
    };
    const locations = locateFiles(declared, evidence);
    const isOpen = locations.some(([, { kind }]) => kind !== "right" && kind !== "elsewhere");
    const written = isOpen ? this.observe?.(recipe) : undefined;
    if (!written) return { locations, written: [...effects.written].filter(isKnown) };
    return { locations: declared.map((file) => [file, locateObserved(file, declared, written)]), written };
  }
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
