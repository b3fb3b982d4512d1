import type { Command } from "commander";
import * as shared from "./flags.js";
import { Terminal } from "./terminal.js";

export function defineScript(program: Command): void {
  const command = program
    .command("script")
    .description("run a script, as cmake -P does")
    .argument("<FILE>", "the script")
    .argument("[ARGS...]", "for CMAKE_ARGV<n>; put -- before any that starts with a dash")
    .addOption(shared.definitionFlag())
    .addOption(shared.versionFlag())
    .option("--fetch", "let file(DOWNLOAD) download");
  shared.addNoExecFlag(command);
  command
    .addHelpText("after", shared.examples(["cmake2make script -DOUT=version.h version.cmake", "as cmake -D... -P"]))
    .action(runScript);
}

async function runScript(file: string, args: string[], flags: shared.ProjectFlags): Promise<void> {
  const { script } = await import("../jobs/script/script.js");
  const { D: definitions, cmakeVersion, exec, fetch } = flags;
  const run = await script({
    ...{ file, args, definitions, cmakeVersion, exec, fetch },
    onOutput: (stream, bytes) => process[stream].write(bytes),
  });
  new Terminal(flags).diagnostics(run.diagnostics, run.source);
  process.exitCode = run.exitCode;
}
