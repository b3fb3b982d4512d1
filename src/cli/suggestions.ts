import { existsSync } from "node:fs";
import type { Command } from "commander";
import { UsageError } from "../jobs/usage-error.js";
import { didYouMean } from "../support/suggestions.js";

/** Commander cannot suggest a command here, because any first word could be the SOURCE folder. */
export function refuseMistypedCommand(program: Command, [word, topic]: readonly string[]): void {
  if (word === undefined || /^-|\//.test(word) || existsSync(word)) return;
  const names = program.commands.map((command) => command.name());
  if (names.includes(word)) return;
  const hint = didYouMean(word, names);
  if (hint !== undefined) throw new UsageError(`"${word}" is neither a command nor a folder; ${hint}`);
  if (word === "help") (program.commands.find((command) => command.name() === topic) ?? program).help();
}

/** An option before a command would go to converting, and so be dropped in silence. */
export function refuseEarlyOptions(program: Command, command: Command): void {
  const early = program.options.find((option) => program.getOptionValueSource(option.attributeName()) === "cli");
  if (early)
    throw new UsageError(`put ${early.long ?? early.short} after the command: cmake2make ${command.name()} [options]`);
}
