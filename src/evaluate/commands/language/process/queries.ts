// The command lines that are known to change nothing.
import type { Bytes } from "../../../../support/bytes.js";
import { basename, isInside } from "../../../../support/paths.js";

const REPORTERS = /^(arch|date|getconf|hostname|id|lsb_release|nproc|sw_vers|uname|whoami)$/;
const GIT_QUERY = /^(describe|rev-parse|rev-list|log|show|status|diff|diff-index|symbolic-ref|ls-files)$/;
const ABOUT_ITSELF = /^(--version|-dump(machine|version|fullversion)|--?print-[\w=.+-]+)$/;

/** A program that only reports on the machine, wherever it runs. */
export function isReporter([program = ""]: readonly Bytes[]): boolean {
  return REPORTERS.test(basename(program));
}

export function isQuery(argv: readonly Bytes[], sourceRoot: Bytes): boolean {
  const [program = "", ...args] = argv;
  // A program of the project's may bear any name, and do anything.
  if (program.includes("/") && (!program.startsWith("/") || isInside(sourceRoot, program))) return false;
  if (isReporter(argv) || (args.length === 1 && ABOUT_ITSELF.test(args[0] ?? ""))) return true;
  const verb = args.find((arg, index) => !arg.startsWith("-") && !/^(-[Cc]|--git-dir)$/.test(args[index - 1] ?? ""));
  return basename(program) === "git" && GIT_QUERY.test(verb ?? "") && !args.some((arg) => arg.startsWith("--output"));
}
