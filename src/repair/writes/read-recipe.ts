import type { CommandLine, Recipe } from "../../ir/commands.js";
import type { Text } from "../../ir/text.js";
import { shellQuote } from "../../support/shell-words.js";
import { UNKNOWN } from "../paths.js";
import { Effects, type ProjectFiles } from "./effects.js";
import { readProgram } from "./programs.js";
import { readShell } from "./shell-reader.js";

/** What a recipe writes, as far as its command lines and the project's scripts tell. */
export function readRecipe(recipe: Recipe, files: ProjectFiles): Effects {
  const effects = new Effects(files, readProgram);
  let folder = recipe.workingDirectory;
  for (const line of recipe.lines) {
    const end = readShell(shellText(line), { argv: ["sh"], folder, environment: new Map() }, effects);
    // A line that is only `cd` moves the later ones under Ninja, but not under make.
    if (line.length === 2 && end !== folder) folder = UNKNOWN;
  }
  return effects;
}

function shellText(line: CommandLine): Text {
  return line.map((word) => (typeof word === "string" ? shellQuote(word) : word.shell)).join(" ");
}
