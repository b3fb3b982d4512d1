// The command lines that are known to change nothing.
import type { Bytes } from "../../../../support/bytes.js";
import { basename, isInside } from "../../../../support/paths.js";

const REPORTERS = /^(arch|date|getconf|hostname|id|lsb_release|nproc|sw_vers|uname|whoami)$/;
const GIT_QUERY = /^(describe|rev-parse|rev-list|log|show|status|diff|diff-index|symbolic-ref|ls-files)$/;
const ABOUT_ITSELF = /^(--version|-dump(machine|version|fullversion)|--?print-[\w=.+-]+)$/;

const PYTHON = /^python[\d.]*$/;
const MODULE_ABOUT_PYTHON = /^(sys|struct|sysconfig|platform|distutils(\.sysconfig)?|importlib\.machinery)$/;

/** A command that only reports on the machine, wherever it runs. */
export function isReporter([program = "", ...args]: readonly Bytes[]): boolean {
  const [name, [first = "", code = ""]] = [basename(program), args];
  if (REPORTERS.test(name) || (args.length === 1 && ABOUT_ITSELF.test(first))) return true;
  if (/^python[\d.]*-config$/.test(name)) return true;
  return PYTHON.test(name) && (first === "-V" || (first === "-c" && onlyDescribesPython(code)));
}

/** Find modules ask Python about itself dozens of times. */
function onlyDescribesPython(code: Bytes): boolean {
  const lists = [...code.matchAll(/\b(?:from\s+(\S+)\s+)?import\b([^;\n]*)/g)];
  const modules = lists.flatMap(([, from, names = ""]) =>
    names.split(",").map((one) => (from ? `${from}.` : "") + one.trim()),
  );
  const reachesOut = /__|\b(open|exec|eval|input|getattr|modules|os|stdin|path)\b/.test(code);
  return !reachesOut && modules.every((name) => MODULE_ABOUT_PYTHON.test(name));
}

export function isQuery(argv: readonly Bytes[], sourceRoot: Bytes): boolean {
  const [program = "", ...args] = argv;
  // A program of the project's may bear any name, and do anything.
  if (program.includes("/") && (!program.startsWith("/") || isInside(sourceRoot, program))) return false;
  if (isReporter(argv)) return true;
  const verb = args.find((arg, index) => !arg.startsWith("-") && !/^(-[Cc]|--git-dir)$/.test(args[index - 1] ?? ""));
  return basename(program) === "git" && GIT_QUERY.test(verb ?? "") && !args.some((arg) => arg.startsWith("--output"));
}
