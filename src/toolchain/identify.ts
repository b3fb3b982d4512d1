// Learns what a compiler is from its predefined macros and its verbose output. Nothing is compiled or linked.
import type { Bytes } from "../support/bytes.js";
import { sameItems, unique } from "../support/collections.js";
import { fail } from "../support/diagnostics.js";
import type { Environment, Host, JobResult } from "../support/host.js";
import { absolute, basename } from "../support/paths.js";
import { shellQuote, splitShellWords } from "../support/shell-words.js";
import { headStart, IDENTIFYING } from "../support/system/head-start.js";
import { processEnvironment } from "../support/system/system-host.js";
import { runSideBySide } from "./side-by-side.js";

export type CompilerFamily = "GNU" | "Clang" | "AppleClang";

/** A compiler driver as a project calls it. */
export interface Driver {
  readonly language: "C" | "CXX";
  /** Shell text: the program and the flags that choose its target. */
  readonly command: Bytes;
  /** Shell text. */
  readonly linkFlags: Bytes;
}

export interface CompilerIdentity {
  readonly family: CompilerFamily;
  readonly version: Bytes;
  readonly macros: ReadonlyMap<Bytes, Bytes>;
  readonly includeFolders: readonly Bytes[];
  readonly linkFolders: readonly Bytes[];
  readonly linkLibraries: readonly Bytes[];
  readonly frameworkFolders: readonly Bytes[];
  /** False when the start files of its target are missing, as for -m32 without the 32-bit libraries. */
  readonly canLink: boolean;
  readonly linker?: { readonly id: Bytes; readonly version: Bytes };
  /** The programs and start files behind the driver. */
  readonly parts: readonly Bytes[];
  /** All that the compiler said of itself. Two compilers that differ in any way that we can see differ here. */
  readonly description: Bytes;
}

export function identifyCompilers(
  host: Host,
  drivers: readonly Driver[],
  folder: Bytes,
  environment: Environment,
): CompilerIdentity[] {
  const commands = drivers.flatMap(({ language, command, linkFlags }) => [
    `${command} ${IDENTIFYING[language]}`,
    [command, linkFlags, IDENTIFYING.link].filter(Boolean).join(" "),
  ]);
  const early = commands.map((command) => askedAhead(command, environment));
  const jobs = commands.filter((_, index) => !early[index]).map((command) => ({ folder, command }));
  const late = runSideBySide(host, jobs, inEnglish(environment));
  const results = early.map((result) => result ?? (late.shift() as JobResult));
  results.forEach((result, index) => host.witness?.sawCompiler(commands[index] as Bytes, environment, result));
  return drivers.map((driver) => {
    const [preprocessed, linked] = results.splice(0, 2) as [JobResult, JobResult];
    return readIdentity(driver, preprocessed, linked, environment);
  });
}

/** Runs one of the commands by which a compiler was identified once more. */
export function askCompiler(host: Host, command: Bytes, environment: Environment): JobResult {
  const request = { argv: ["/bin/sh"], input: command, cwd: "/", environment: inEnglish(environment) };
  const { status = -1, stdout, stderr } = askedAhead(command, environment) ?? host.run(request);
  return { status, stdout, stderr };
}

function askedAhead(command: Bytes, environment: Environment): JobResult | undefined {
  const isAsAtStart = headStart.resultOf && sameItems([...environment].flat(), [...processEnvironment()].flat());
  return isAsAtStart ? headStart.resultOf?.(command) : undefined;
}

/** A compiler's messages are read, so they must not be translated. */
export function inEnglish(environment: Environment): Environment {
  return new Map(environment).set("LC_ALL", "C");
}

function readIdentity(
  driver: Driver,
  preprocessed: JobResult,
  linked: JobResult,
  environment: Environment,
): CompilerIdentity {
  const macros = new Map<Bytes, Bytes>();
  for (const [, name = "", value = ""] of preprocessed.stdout.matchAll(/^#define (\w+) ?(.*)$/gm)) {
    macros.set(name, value);
  }
  const family = familyOf(driver, macros, preprocessed);
  const versionMacros =
    family === "GNU"
      ? ["__GNUC__", "__GNUC_MINOR__", "__GNUC_PATCHLEVEL__"]
      : ["__clang_major__", "__clang_minor__", "__clang_patchlevel__", "__apple_build_version__"];
  const searched = /^#include "\.\.\." search starts here:$([^]*?)^End of search list/m.exec(preprocessed.stderr)?.[1];
  const folders = [...(searched ?? "").matchAll(/^ (\/.*?)( \(framework directory\))?$/gm)];
  const foldersOfKind = (framework: boolean): Bytes[] =>
    folders.filter((match) => Boolean(match[2]) === framework).map((match) => absolute("/", match[1] ?? ""));
  const linkLine = commandLines(linked.stderr).find((words) => LINKER_NAME.test(basename(words[0] ?? ""))) ?? [];
  const valuesOf = (flag: string): Bytes[] =>
    linkLine.filter((word) => word.startsWith(flag)).map((word) => word.slice(flag.length));
  const programs = commandLines(preprocessed.stderr).map((words) => words[0] ?? "");
  return {
    family,
    version: versionMacros.flatMap((name) => macros.get(name) ?? []).join("."),
    macros,
    includeFolders: foldersOfKind(false),
    frameworkFolders: foldersOfKind(true),
    linkFolders: unique(valuesOf("-L/").map((folder) => absolute("/", folder))),
    linkLibraries: valuesOf("-l").filter((name) => !/^(gcc_eh|System|to_library|crt.*\.o)$/.test(name)),
    canLink: !linkLine.some((word) => /^\w*crt\w*\.o$/.test(word)),
    linker: linkerOf(linked.stdout),
    parts: unique([programs[0] ?? "", ...linkLine].filter((word) => word.startsWith("/"))),
    description: preprocessed.stdout + preprocessed.stderr + linked.stdout + (environment.get("LD_LIBRARY_PATH") ?? ""),
  };
}

const LINKER_NAME = /^(.*-)?(ld(64)?(\.\w+)?|collect2|lld|mold)$/;

/** A verbose driver prints each command that it runs after one space. */
function commandLines(output: Bytes): Bytes[][] {
  return [...output.matchAll(/^ ["/].* -.*$/gm)].map(([line]) => splitShellWords(line));
}

const OTHER_COMPILERS = [
  ["__INTEL_COMPILER", "Intel's compiler"],
  ["__INTEL_LLVM_COMPILER", "Intel's compiler"],
  ["__NVCOMPILER", "NVIDIA's compiler"],
  ["__PGI", "PGI's compiler"],
  ["__ibmxl__", "IBM's compiler"],
  ["__ARMCC_VERSION", "Arm's compiler"],
] as const;

function familyOf(driver: Driver, macros: ReadonlyMap<Bytes, Bytes>, run: JobResult): CompilerFamily {
  const program = splitShellWords(driver.command)[0] ?? "";
  const refuse = (what: string): never => refuseCompiler(driver.language, program, what);
  if (macros.has("_MSC_VER") || /Microsoft \(R\)/.test(run.stderr) || isMsvc(program)) refuse("MSVC or imitates it");
  if (run.status !== 0) {
    const notes = run.stderr.split("\n").filter((line) => /error|not found|denied/.test(line));
    fail("compiler-failed", `the compiler does not work: ${driver.command}`, {
      notes: notes.slice(0, 5),
      help: helpFor(driver.language),
    });
  }
  for (const [macro, name] of OTHER_COMPILERS) if (macros.has(macro)) refuse(name);
  if (macros.has("__clang__")) return macros.has("__apple_build_version__") ? "AppleClang" : "Clang";
  return macros.has("__GNUC__") ? "GNU" : refuse("an unknown compiler");
}

export function refuseCompiler(language: Bytes, program: Bytes, what: string): never {
  const message = `${shellQuote(program)} is ${what}; the Makefile needs GCC or Clang`;
  return fail("unsupported-compiler", message, { help: helpFor(language) });
}

function helpFor(language: Bytes): Bytes {
  return `name GCC or Clang in ${language === "CXX" ? "CXX" : "CC"}, or in a toolchain file`;
}

export function isMsvc(program: Bytes): boolean {
  return /^(clang-)?cl(\.exe)?$/i.test(basename(program));
}

const LINKER_BANNERS = [
  [/^mold (\d[\d.]*)/m, "MOLD"],
  [/LLD (\d[\d.]*)/, "LLD"],
  [/^GNU gold .*?(\d[\d.]*)\)/m, "GNUgold"],
  [/^GNU ld .*?(\d+\.[\d.]*\d)\S*$/m, "GNU"],
] as const;

function linkerOf(banner: Bytes): CompilerIdentity["linker"] {
  for (const [pattern, id] of LINKER_BANNERS) {
    const version = pattern.exec(banner)?.[1];
    if (version) return { id, version };
  }
  return undefined;
}
