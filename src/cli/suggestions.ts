import { existsSync } from "node:fs";
import type { Command } from "commander";
import { UsageError } from "../jobs/usage-error.js";
import { didYouMean } from "../support/suggestions.js";

/** Commander cannot suggest a command here, because any first word could be the SOURCE folder. */
export function refuseMistypedCommand(program: Command, word: string | undefined): void {
  if (word === undefined || /^-|\//.test(word) || existsSync(word)) return;
  const names = program.commands.map((command) => command.name());
  if (names.includes(word)) return;
  const hint = didYouMean(word, names);
  if (hint !== undefined) throw new UsageError(`"${word}" is neither a command nor a folder; ${hint}`);
  if (word === "help") program.help();
}
