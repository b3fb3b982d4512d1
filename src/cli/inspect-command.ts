import { type Command, Option } from "commander";
import { UsageError } from "../jobs/usage-error.js";
import type { InspectionFormat } from "../report/inspection.js";
import * as shared from "./flags.js";
import { Terminal } from "./terminal.js";

interface InspectFlags extends shared.ProjectFlags {
  readonly format: InspectionFormat;
  readonly why?: readonly string[];
}

const FORMATS: readonly InspectionFormat[] = ["table", "json", "dot", "graphviz", "mermaid"];

export function defineInspect(program: Command): void {
  const command = program
    .command("inspect")
    .description("show the build graph, or why a flag is there")
    .argument("[SOURCE]", "a folder or its CMakeLists.txt (default: .)")
    .addOption(new Option("--format <FORMAT>", "how to show it").choices(FORMATS).default("table"))
    .option(
      "--why <TARGET FLAG>",
      "trace a flag, include folder or library to its line of CMake",
      (word, earlier: string[] = []) => [...earlier, word],
    );
  shared.addProjectFlags(command);
  shared.addNoExecFlag(command);
  shared.addVerbosityFlags(command);
  command
    .action(runInspect)
    .addHelpText(
      "after",
      shared.examples(
        ["cmake2make inspect --format dot | dot -Tsvg", "draw the targets"],
        ["cmake2make inspect --why app -DUSE_SSL", "find who gives app this definition"],
      ),
    );
}

/** The second value of --why looks like a flag of our own, so each is tied to the option before commander sees it. */
export function bindWhyValues(args: readonly string[]): string[] {
  const at = args[0] === "inspect" ? args.indexOf("--why") : -1;
  return at < 0
    ? [...args]
    : args.toSpliced(at, 3, ...[args[at + 1] ?? "", args[at + 2] ?? ""].map((word) => `--why=${word}`));
}

async function runInspect(source: string | undefined, flags: InspectFlags): Promise<void> {
  const [target = "", flag = ""] = flags.why ?? [];
  if (flags.why && (target === "" || flag === "")) throw new UsageError("--why takes a target and a flag");
  const terminal = new Terminal(flags);
  const [{ inspect }, { formatInspection }] = await Promise.all([
    import("../jobs/inspect.js"),
    import("../report/inspection.js"),
  ]);
  const inspection = await inspect({
    ...shared.projectOptions(source, flags, terminal),
    why: flags.why && { target, flag },
  });
  terminal.diagnostics(inspection.diagnostics, inspection.source);
  terminal.result(formatInspection(inspection, flags.format, target));
  process.exitCode = inspection.ok ? shared.EXIT.done : shared.EXIT.failed;
}
