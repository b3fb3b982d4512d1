import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { UsageError } from "../jobs/usage-error.js";
import { type HeadStart, headStart } from "../support/system/head-start.js";
import { defineBatch } from "./batch-command.js";
import { defineConvert } from "./convert-command.js";
import { EXIT } from "./flags.js";
import { bindWhyValues, defineInspect } from "./inspect-command.js";
import { defineScript } from "./script-command.js";
import { refuseCMakeFlags, refuseEarlyOptions, refuseMistypedCommand } from "./suggestions.js";
import { defineVerify } from "./verify-command.js";

function defineProgram(): Command {
  const { version } = createRequire(import.meta.url)("../package.json") as { version: string };
  const program = new Command("cmake2make")
    .description("Turns a CMake project into one flat, readable Makefile that needs no CMake.")
    .usage("[options] [SOURCE]\n       cmake2make COMMAND [options] ...")
    .enablePositionalOptions()
    .configureOutput({ outputError: (text, write) => write(`cmake2make: ${text}`) })
    .showHelpAfterError("Try --help.")
    .hook("preSubcommand", refuseEarlyOptions)
    .exitOverride();
  defineVerify(program);
  defineBatch(program);
  defineInspect(program);
  defineScript(program);
  defineConvert(program);
  return program.version(version, "--version", "print the version");
}

function exitCodeAfter(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.usage;
  if (error instanceof UsageError) {
    process.stderr.write(`cmake2make: error: ${error.message}\n`);
    return EXIT.usage;
  }
  const detail = error instanceof Error && process.env.CMAKE2MAKE_DEBUG ? error.stack : String(error);
  process.stderr.write(
    `cmake2make: error: ${detail} [internal-error]\n` +
      "help: this is a fault of cmake2make, not of the project; CMAKE2MAKE_DEBUG=1 shows where it happened\n",
  );
  return EXIT.failed;
}

async function run(args: string[]): Promise<void> {
  const program = defineProgram();
  refuseMistypedCommand(program, args);
  refuseCMakeFlags(program, args);
  await program.parseAsync(bindWhyValues(args), { from: "user" });
}

/** Does what a command line asks, and sets the process's exit code. */
export async function main(args: string[], early?: HeadStart): Promise<void> {
  headStart.resultOf = early;
  // A reader such as `head` may leave before the output ends.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") process.exitCode = exitCodeAfter(new UsageError(`cannot print: ${error.message}`));
  });
  await run(args).catch((error: unknown) => (process.exitCode = exitCodeAfter(error)));
}
