import type { Command } from "commander";
import type { VerifyOptions } from "../jobs/verify/verify.js";
import { nearPath } from "../report/summary.js";
import * as shared from "./flags.js";
import { finish, reportFlag, type ReportFlags } from "./report-flag.js";
import { Terminal } from "./terminal.js";

type VerifyFlags = shared.ProjectFlags & shared.KeepFlags & ReportFlags & Omit<VerifyOptions, "keepOptions">;

export function defineVerify(program: Command): void {
  const command = program
    .command("verify")
    .description("hold the Makefile against real CMake")
    .argument("[SOURCE]", "a folder or its CMakeLists.txt (default: .)")
    .optionsGroup("What to compare:")
    .option("--quick", "commands and configured files only; build nothing")
    .option("--makefile <FILE>", "check this Makefile (default: ours if it is there, or else a fresh conversion)")
    .option("--fresh", "check a fresh conversion, even if our Makefile is there")
    .option("--build-types", "also try Debug, Release, RelWithDebInfo and MinSizeRel");
  shared.addKeepFlags(command);
  command
    .option("--combinations <N>", "random combinations of kept options to try (default: 20)", shared.wholeNumber(0))
    .option("--seed <N>", "for those combinations (default: 1)", shared.wholeNumber(0))
    .optionsGroup("Programs:")
    .option("--cmake <PATH>", "the reference (default: cmake on PATH)")
    .option("--cmake-build <DIR>", "read a build folder that CMake has configured; implies --quick")
    .option("--make <PATH>", "GNU Make (default: make on PATH)")
    .option("-j, --jobs <N>", "for both builds (default: the number of processors)", shared.wholeNumber(1));
  shared.addProjectFlags(command, { withVersion: false });
  shared.addVerbosityFlags(command);
  command.addOption(reportFlag());
  command
    .action(runVerify)
    .addHelpText(
      "after",
      shared.examples(
        ["cmake2make verify", "build, test and install both ways, and compare"],
        ["cmake2make verify --quick --build-types", "compare the commands of every build type"],
        ["cmake2make verify --quick --keep-options", "switch each option, and random sets of them"],
      ),
    );
}

async function runVerify(source: string | undefined, flags: VerifyFlags): Promise<void> {
  const terminal = new Terminal(flags);
  const [{ verify }, { formatVerification }] = await Promise.all([
    import("../jobs/verify/verify.js"),
    import("../report/verification.js"),
  ]);
  const verification = await verify({
    ...flags,
    ...shared.projectOptions(source, flags, terminal),
    keepOptions: shared.keptOptions(flags),
  });
  // Converting has its own warnings and notes to give; here they would bury the verdict.
  const shown = verification.diagnostics.filter(
    ({ severity, location }) => flags.verbose || severity === "error" || (severity === "note" && !location),
  );
  terminal.diagnostics(shown, verification.source);
  const base = nearPath(process.cwd(), verification.source);
  terminal.result(formatVerification(verification, { paint: terminal.paint("stdout"), base, inFull: flags.verbose }));
  await finish(verification, flags, terminal);
}
