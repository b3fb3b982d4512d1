import type { Command } from "commander";
import { formatSummary } from "../report/summary.js";
import * as shared from "./flags.js";
import { finish, reportFlag, type ReportFlags } from "./report-flag.js";
import { Terminal } from "./terminal.js";

interface ConvertFlags
  extends shared.ProjectFlags, shared.KeepFlags, shared.BackEndFlags, shared.WriteFlags, ReportFlags {
  readonly output?: string;
}

/** Of the bundle; scripts/bundle.js fills it in. */
declare const BUILD_DIGEST: string;

export function defineConvert(program: Command): void {
  program
    .argument("[SOURCE]", "a folder or its CMakeLists.txt (default: .)")
    .optionsGroup("Output:")
    .option("-o, --output <PATH>", "where to write (default: Makefile in SOURCE; for --to cmake, in place)");
  shared.addWriteFlags(program);
  program.addOption(reportFlag());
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
    .action(runConvert);
}

async function runConvert(source: string | undefined, flags: ConvertFlags): Promise<void> {
  const terminal = new Terminal(flags);
  const { convertAs } = await import("../jobs/convert.js");
  const conversion = await convertAs(BUILD_DIGEST, {
    ...shared.projectOptions(source, flags, terminal),
    ...shared.backEndOptions(flags),
    keepOptions: shared.keptOptions(flags),
    output: flags.output,
    ...shared.writeOptions(flags),
    patch: flags.dryRun || flags.report !== undefined,
  });
  terminal.diagnostics(conversion.diagnostics, conversion.source);
  if (flags.dryRun && conversion.patch) terminal.patch(conversion.patch.bytes);
  // Under --dry-run the patch is the result, and must be all that a pipe gets.
  const stream = flags.dryRun || conversion.verdict === "failed" ? "stderr" : "stdout";
  const summary = formatSummary(conversion, { paint: terminal.paint(stream), cwd: process.cwd() });
  terminal.write(stream, flags.quiet && conversion.ok ? "" : summary);
  await finish(conversion, flags, terminal);
}
