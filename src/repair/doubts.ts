// What is said about a declared file that is left as it is.
import type { Recipe } from "../ir/commands.js";
import { showText, type Text } from "../ir/text.js";
import type { Diagnostic } from "../support/diagnostics.js";
import type { Hints } from "./hints.js";
import { declaredFiles, isCustomCommand } from "./recipes.js";

const OBSERVE = "--observe runs the command in a scratch copy and sees what it writes";

export function neverWritten(file: Text, recipe: Recipe, written: readonly Text[]): Diagnostic {
  const suffix = /\.\w+$/.exec(file)?.[0] ?? "\0";
  const alike = written.filter((path) => path.endsWith(suffix) && !declaredFiles(recipe).includes(path));
  const { origin } = recipe;
  const message = `the command never writes ${showText(file)}`;
  if (alike.length > 0) {
    const notes = [`it writes ${alike.map(showText).join(", ")}`];
    return {
      id: "output-doubtful",
      severity: "warning",
      message,
      origin,
      notes,
      help: "correct the name if it is a slip",
    };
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

/** Nothing shows that the files are written. That is worth a warning only if the sources expect others. */
export function unconfirmed(files: readonly Text[], recipe: Recipe, hints: Hints): Diagnostic {
  const notes = files.flatMap((file) => hints.headerWantedInstead(file) ?? []);
  return {
    id: "output-doubtful",
    severity: notes.length > 0 ? "warning" : "note",
    message: `cannot tell whether the command writes ${files.map(showText).join(", ")}`,
    origin: recipe.origin,
    notes,
    help: OBSERVE,
  };
}
