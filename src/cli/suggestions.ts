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

const CMAKE_FLAGS: Readonly<Record<string, string>> = {
  "-S": "name the source folder without it",
  "-B": "-o says where the Makefile goes, and make BUILD_DIR=... where it builds",
  "-G": "the output is always a Makefile",
  "-P": "use cmake2make script FILE",
  "--build": "run make",
  "--install": "run make install",
};

/** People start by putting cmake2make in the place of cmake. */
export function refuseCMakeFlags(program: Command, args: readonly string[]): void {
  if (program.commands.some((command) => command.name() === args[0])) return;
  for (const arg of args) {
    const flag = arg.startsWith("--") ? arg : arg.slice(0, 2);
    if (flag.startsWith("-") && CMAKE_FLAGS[flag])
      throw new UsageError(`${flag} is a flag of cmake; ${CMAKE_FLAGS[flag]}`);
  }
}

/** An option before a command would go to converting, and so be dropped in silence. */
export function refuseEarlyOptions(program: Command, command: Command): void {
  const early = program.options.find((option) => program.getOptionValueSource(option.attributeName()) === "cli");
  if (early)
    throw new UsageError(`put ${early.long ?? early.short} after the command: cmake2make ${command.name()} [options]`);
}
