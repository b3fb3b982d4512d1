// A Recipe of the IR as shell text, and the prerequisites that it brings.
import type { CommandLine, Recipe, Word } from "../../../ir/commands.js";
import { below, BUILD, partsOf, setting, type Text } from "../../../ir/text.js";
import { unique } from "../../../support/collections.js";
import { dirname } from "../../../support/paths.js";
import type { Lowering } from "../lowering.js";
import { fill } from "../text/print.js";
import { DATABASE } from "./schedule.js";
import { call, use } from "../text/syntax.js";

const CHANGES_THE_SHELL = /^(cd|export|set|unset|exit|exec|umask|ulimit|source|\.)$/;

/** Each line has a shell of its own under CMake. In one && chain, only some need that. */
function needsSubshell(line: CommandLine): boolean {
  return line.some((word) =>
    typeof word === "string" ? CHANGES_THE_SHELL.test(word) : /[;&|(]|^(cd|export|exit)\b/.test(word.shell),
  );
}

/** Without VERBATIM, a word that starts with # ends its line. In a chain it would end the later ones too. */
function withoutComment(line: CommandLine): CommandLine {
  const start = line.findIndex((word) => typeof word !== "string" && word.shell.startsWith("#"));
  return start < 0 ? line : line.slice(0, start);
}

/** The steps of a recipe, to be joined by &&. `written` are files whose folders must exist first. */
export function recipeSteps({ spell, diagnostics }: Lowering, recipe: Recipe, written: readonly Text[] = []): string[] {
  if (recipe.lines.flat().some((word) => /CMakeFiles\/[^/]+\.dir/.test(textOfWord(word)))) {
    diagnostics.warn({
      id: "cmake-internals",
      message:
        "this command names a folder of CMake's own, CMakeFiles/TARGET.dir; the Makefile keeps objects in .obj/TARGET",
      origin: recipe.origin,
      help: "name the objects with $<TARGET_OBJECTS:target>",
    });
  }
  const lines = recipe.lines.map(withoutComment).filter((line) => line.length > 0);
  const folders = unique([recipe.workingDirectory, ...written.map(dirname)]).filter((folder) => below(BUILD, folder));
  const leaves = folders.filter((folder) => !folders.some((other) => below(folder, other)));
  const directory = spell.file(recipe.workingDirectory);
  return [
    ...(leaves.length > 0 ? [`mkdir -p ${leaves.map(spell.file).join(" ")}`] : []),
    ...(directory === "." || lines.length === 0 ? [] : [`cd ${directory}`]),
    ...lines.map((line) => {
      const [first = "", ...rest] = spell.commandWords(line);
      const text = fill(first, rest, "    ");
      return needsSubshell(line) ? `( ${text} )` : text;
    }),
  ];
}

/** Whether the recipe starts another make, which should then take its share of -j. */
export function sharesJobs({ sharesJobs: isDeclared, lines }: Recipe): boolean {
  return isDeclared === true || lines.flat().some((word) => textOfWord(word).includes(setting("MAKE")));
}

export function textOfWord(word: Word): Text {
  return typeof word === "string" ? word : word.shell;
}

/** Steps as the words of one command: on one line when short, and otherwise a step to a line. */
export function chain(steps: readonly string[]): { words: string[]; column: boolean } {
  const words = steps.map((step, index) => (index < steps.length - 1 ? `${step} &&` : step));
  return { words: words.length > 0 ? words : [":"], column: words.join(" ").length > 90 };
}

/** The files that a recipe reads, with the one that CMake had always written before any recipe ran. */
export function inputsOf({ inputs, lines }: Recipe): readonly Text[] {
  return lines.flat().some((word) => textOfWord(word).includes(DATABASE)) ? [...inputs, DATABASE] : inputs;
}

/** Files as prerequisites. One outside the project counts where it exists, since this may be another machine. */
export function prerequisitesOf({ spell }: Lowering, files: readonly Text[]): string[] {
  return unique(files).flatMap((file) => {
    const [first] = partsOf(file);
    if (first?.kind === "setting") return [];
    if (first?.kind !== "literal") return [spell.prerequisite(file)];
    return spell.isPlain(file) ? [`$(wildcard ${spell.prerequisite(file)})`] : [];
  });
}

/** A prerequisite that is FORCE while one of the files is not there. `variable` holds them, if one does. */
export function forceWhenMissing({ spell }: Lowering, files: readonly Text[], variable?: string): string[] {
  const plain = files.filter(spell.isPlain);
  const list =
    variable !== undefined && plain.length === files.length ? use(variable) : plain.map(spell.prerequisite).join(" ");
  // make's functions split at spaces, so such a file is looked for by itself.
  const awkward = files
    .filter((file) => !spell.isPlain(file))
    .map((file) => `$(if $(wildcard ${spell.glob(file)}),,FORCE)`);
  return [...(plain.length > 0 ? [call("missing", list)] : []), ...awkward];
}
