import type { Command } from "commander";
import type { Conversion } from "../jobs/convert.js";
import { plain, printable } from "../report/paint.js";
import { paintPatch } from "../report/patch-lines.js";
import { formatSummary } from "../report/summary.js";
import { fromBuffer, toUnicode } from "../support/bytes.js";
import * as shared from "./flags.js";
import { refuseMistypedCommand } from "./suggestions.js";
import { Terminal } from "./terminal.js";

interface ConvertFlags extends shared.ProjectFlags, shared.KeepFlags, shared.BackEndFlags {
  readonly output?: string;
  readonly dryRun?: boolean;
  readonly check?: boolean;
  readonly force?: boolean;
  readonly strict?: boolean;
}

export function defineConvert(program: Command): void {
  program
    .argument("[SOURCE]", "a folder or its CMakeLists.txt (default: .)")
    .optionsGroup("Output:")
    .option("-o, --output <PATH>", "where to write (default: Makefile in SOURCE; for --to cmake, in place)")
    .option("--dry-run", "write nothing; print a patch that git apply takes")
    .option("--check", "write nothing; exit 1 if the output would change")
    .option("--force", "replace a Makefile that is not our own unedited output")
    .option("--strict", "make every warning an error");
  shared.addBackEndFlags(program);
  shared.addProjectFlags(program);
  shared.addNoExecFlag(program);
  shared.addKeepFlags(program);
  shared.addVerbosityFlags(program);
  program
    .addHelpText(
      "after",
      shared.examples(
        ["cmake2make --dry-run | less", "see what converting would write"],
        ["cmake2make && make -j", "convert the project in this folder, and build it"],
        ["cmake2make -DWITH_SSL=ON --keep-options", "choose defaults, and let make switch options"],
        ["cmake2make verify", "prove that the Makefile builds what CMake builds"],
        ["cmake2make --to cmake", "stay on CMake: repair and modernise its files"],
      ),
    )
    .hook("preAction", (_program, command) => {
      if (command === program) refuseMistypedCommand(program);
    })
    .action(runConvert);
}

async function runConvert(source: string | undefined, flags: ConvertFlags): Promise<void> {
  const terminal = new Terminal(flags);
  const { convert } = await import("../jobs/convert.js");
  const conversion = await convert({
    ...shared.projectOptions(source, flags, terminal),
    ...shared.backEndOptions(flags),
    keepOptions: shared.keptOptions(flags),
    output: flags.output,
    mode: flags.check ? "check" : flags.dryRun ? "dry-run" : "write",
    patch: flags.dryRun,
    force: flags.force,
    strict: flags.strict,
  });
  terminal.diagnostics(conversion.diagnostics, conversion.source);
  if (flags.dryRun) printPatch(conversion, terminal);
  // Under --dry-run the patch is the result, and must be all that a pipe gets.
  const stream = flags.dryRun || conversion.verdict === "failed" ? "stderr" : "stdout";
  const summary = formatSummary(conversion, { paint: terminal.paint(stream), cwd: process.cwd() });
  if (flags.quiet) terminal.clearProgress();
  else if (stream === "stderr") terminal.remark(summary);
  else terminal.result(summary);
  process.exitCode = conversion.ok ? shared.EXIT.done : shared.EXIT.failed;
}

function printPatch({ patch }: Conversion, terminal: Terminal): void {
  if (!patch) return;
  const paint = terminal.paint("stdout");
  if (paint === plain) return terminal.result(patch.bytes);
  terminal.result(paintPatch(printable(toUnicode(fromBuffer(Buffer.from(patch.bytes)))), paint));
}
