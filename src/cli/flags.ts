// The flags that several commands share, and their way into the jobs' options.
import { type Command, InvalidArgumentError, Option } from "commander";
import type { ConvertOptions } from "../jobs/convert.js";
import type { KeptOptions, ProjectOptions } from "../jobs/options.js";
import type { Terminal, Verbosity } from "./terminal.js";

export const EXIT = { done: 0, failed: 1, usage: 2 } as const;

export interface ProjectFlags extends Verbosity {
  readonly D?: Record<string, string>;
  readonly preset?: string;
  readonly toolchain?: string;
  readonly cmakeVersion?: string;
  readonly exec?: boolean;
  readonly fetch?: boolean;
}

export interface KeepFlags {
  readonly keepOption?: string[];
  readonly keepOptions?: boolean;
}

export interface WriteFlags {
  readonly dryRun?: boolean;
  readonly check?: boolean;
  readonly force?: boolean;
  readonly strict?: boolean;
}

export interface BackEndFlags {
  readonly to: "make" | "cmake";
  readonly flat?: boolean;
  readonly only?: string[];
  readonly skip?: string[];
  readonly format?: boolean;
  readonly observe?: boolean;
}

export function definitionFlag(): Option {
  return new Option("-D <NAME[:TYPE]=VALUE>", "set a cache variable, as in cmake (repeatable)").argParser(
    (text: string, earlier: Record<string, string> = {}) => {
      const [, key, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
      if (key === undefined || value === undefined) throw new InvalidArgumentError("Write it as NAME=VALUE.");
      const others = Object.entries(earlier).filter(([other]) => other.split(":")[0] !== key.split(":")[0]);
      return Object.fromEntries([...others, [key, value]]) as Record<string, string>;
    },
  );
}

export function versionFlag(): Option {
  return new Option("--cmake-version <X.Y.Z>", "the version that the project sees (default: the newest implemented)");
}

export function addProjectFlags(command: Command, { withVersion = true } = {}): void {
  command
    .optionsGroup("Configuration:")
    .addOption(definitionFlag())
    .option("--preset <NAME>", "use a configure preset of CMakePresets.json")
    .option("--toolchain <FILE>", "use a toolchain file");
  if (withVersion) command.addOption(versionFlag());
  command.option("--fetch", "let FetchContent download, into make-support/");
}

export function addNoExecFlag(command: Command): void {
  command.option("--no-exec", "run nothing of the project's, and say what that left unknown");
}

export function addKeepFlags(command: Command): void {
  command
    .option("--keep-option <NAME>", "keep an option switchable in the Makefile (repeatable)", collect)
    .option("--keep-options", "keep all options switchable");
}

export function addWriteFlags(command: Command): void {
  command
    .option("--dry-run", "write nothing; print a patch that git apply takes")
    .option("--check", "write nothing; exit 1 if the output would change")
    .option("--force", "replace a Makefile that is not our own unedited output")
    .option("--strict", "make every warning an error");
}

export function addBackEndFlags(command: Command): void {
  command
    .optionsGroup("Back end:")
    .addOption(new Option("--to <KIND>", "what to write").choices(["make", "cmake"]).default("make"))
    .option("--flat", "with --to cmake: one fresh CMakeLists.txt from the build graph")
    .option("--only <RULES>", "with --to cmake: apply only these rules (comma-separated)", collect)
    .option("--skip <RULES>", "with --to cmake: leave out these rules", collect)
    .option("--format", "with --to cmake: also format the lines that no rule touches")
    .option("--observe", "run doubtful custom commands in a scratch copy to see what they write");
}

export function addVerbosityFlags(command: Command): void {
  command
    .optionsGroup("Options:")
    .addOption(new Option("-q, --quiet", "print only errors and results").conflicts("verbose"))
    .option("-v, --verbose", "also print each step, and the project's STATUS messages");
}

export function projectOptions(source: string | undefined, flags: ProjectFlags, terminal: Terminal): ProjectOptions {
  const { D: definitions, preset, toolchain, cmakeVersion, exec, fetch } = flags;
  const { onPrint, onProgress } = terminal;
  return { source, definitions, preset, toolchain, cmakeVersion, exec, fetch, onPrint, onProgress };
}

export function backEndOptions({ to, flat, only, skip, format, observe }: BackEndFlags): BackEndFlags {
  return { to, flat, only, skip, format, observe };
}

export function writeOptions(flags: WriteFlags): Pick<ConvertOptions, "mode" | "force" | "strict"> {
  const { dryRun, check, force, strict } = flags;
  return { mode: check ? "check" : dryRun ? "dry-run" : "write", force, strict };
}

export function keptOptions(flags: KeepFlags): KeptOptions | undefined {
  return flags.keepOptions ? "all" : flags.keepOption;
}

function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(",").filter((item) => item !== "")];
}

export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} up.`);
  };
}

export function examples(...lines: (readonly [command: string, purpose: string])[]): string {
  const width = Math.max(...lines.map(([command]) => command.length));
  return `\nExamples:\n${lines.map(([command, purpose]) => `  ${command.padEnd(width)}  ${purpose}`).join("\n")}`;
}
