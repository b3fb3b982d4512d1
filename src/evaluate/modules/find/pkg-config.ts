import { OUTSIDE, type PkgConfigUse } from "../../../model/outside.js";
import type { Bytes } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";
import { fail } from "../../../support/diagnostics.js";
import { findOnPath, isDirectory } from "../../../support/host.js";
import { type ParsedKeywords, parseKeywords } from "../../../support/keywords.js";
import { splitShellWords } from "../../../support/shell-words.js";
import { isOn } from "../../../support/values.js";
import {
  environmentPath,
  libraryFolderSuffix,
  platformFact,
  RUNNING_PACKAGES,
} from "../../commands/packages/search-path.js";
import { badArguments, type Command, expectArguments, type Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { declareAdvanced, flatten, printStatus, setAll } from "../authoring.js";
import { handleStandardArgs } from "../utilities/standard-args.js";
import { ask, find, importTarget, resultOf } from "./finding.js";

const KEYWORDS = {
  QUIET: "flag",
  REQUIRED: "flag",
  NO_CMAKE_PATH: "flag",
  NO_CMAKE_ENVIRONMENT_PATH: "flag",
  IMPORTED_TARGET: "flag",
  GLOBAL: "flag",
} as const;

type Options = ParsedKeywords<typeof KEYWORDS>;
type Query = (...args: Bytes[]) => Bytes[] | undefined;

/** Puts questions to pkg-config, which also looks below CMake's prefixes. */
export function pkgConfigQuery(cmake: Interpreter, options: Partial<Options> = {}): Query {
  const program = resultOf(cmake, "PKG_CONFIG_EXECUTABLE");
  if (program === undefined) return () => undefined;
  const path = unique([...environmentPath(cmake, "PKG_CONFIG_PATH"), ...foldersBelowPrefixes(cmake, options)]);
  const environment = new Map([
    ...cmake.environment,
    ["PKG_CONFIG_PATH", path.join(":")],
    ["PKG_CONFIG_ALLOW_SYSTEM_LIBS", "1"],
  ]);
  if (cmake.hasVersion("3.27")) environment.set("PKG_CONFIG_ALLOW_SYSTEM_CFLAGS", "1");
  return (...args) =>
    wordsOf(ask(cmake, "pkg", [program, ...cmake.variables.list("PKG_CONFIG_ARGN"), ...args], { environment }));
}

function foldersBelowPrefixes(cmake: Interpreter, options: Partial<Options>): Bytes[] {
  const { variables } = cmake;
  if (!isOn(variables.get("PKG_CONFIG_USE_CMAKE_PREFIX_PATH") ?? "ON")) return [];
  const names = ["CMAKE_PREFIX_PATH", "CMAKE_FRAMEWORK_PATH", "CMAKE_APPBUNDLE_PATH"];
  const prefixes = [
    ...(options.NO_CMAKE_PATH ? [] : names.flatMap((name) => variables.list(name))),
    ...(options.NO_CMAKE_ENVIRONMENT_PATH ? [] : names.flatMap((name) => environmentPath(cmake, name))),
  ].map((prefix) => cmake.sourcePath(prefix));
  for (const prefix of prefixes) cmake.model.state(OUTSIDE).pointedAt.add(prefix);
  const architecture = platformFact(cmake, "CMAKE_LIBRARY_ARCHITECTURE");
  const subfolders = [
    architecture ? `lib/${architecture}` : `lib${libraryFolderSuffix(cmake)}`,
    "lib",
    "libdata",
    "share",
  ];
  return prefixes
    .flatMap((prefix) => subfolders.map((folder) => cmake.sourcePath(`${prefix}/${folder}/pkgconfig`)))
    .filter((folder) => isDirectory(cmake.host, folder));
}

/** The flags that start with `option`, without it. */
export function valuesOf(flags: readonly Bytes[], option: Bytes): Bytes[] {
  return flags.filter((flag) => flag.startsWith(option)).map((flag) => flag.slice(option.length));
}

function sortFlags(cflags: readonly Bytes[], libs: readonly Bytes[]): Record<Bytes, readonly Bytes[]> {
  const joined = cflags.flatMap((flag, index) => {
    if (flag === "-isystem") return [];
    return cflags[index - 1] === "-isystem" ? [`-isystem${flag}`] : [flag];
  });
  return {
    CFLAGS: cflags,
    INCLUDE_DIRS: [...valuesOf(joined, "-I"), ...valuesOf(joined, "-isystem")],
    CFLAGS_OTHER: joined.filter((flag) => !/^-(I|isystem)/.test(flag)),
    LDFLAGS: libs,
    LIBRARIES: valuesOf(libs, "-l"),
    LIBRARY_DIRS: valuesOf(libs, "-L"),
    LDFLAGS_OTHER: libs.filter((flag) => !/^-[lL]/.test(flag)),
  };
}

function parseSpec(spec: Bytes): { name: Bytes; requirement: Bytes } {
  const [, name = spec, relation, version] = /^(.*?[^<>= ]) *([<>]=?|=) *(.*)$/.exec(spec) ?? [];
  return { name, requirement: relation === undefined ? name : `${name} ${relation} ${version}` };
}

/** Looks for all of `specs`, and defines the variables of `prefix` when they are there. */
function check(cmake: Interpreter, prefix: Bytes, specs: readonly Bytes[], options: Partial<Options>): boolean {
  const query = pkgConfigQuery(cmake, options);
  const store = (name: Bytes, words: readonly Bytes[] = []): void => {
    cmake.variables.setCache(`${prefix}_${name}`, words.join(";"));
    cmake.variables.set(`${prefix}_${name}`, undefined);
  };
  const parsed = specs.map(parseSpec);
  const modules = parsed.map(({ name }) => name);
  const exists = query("--exists", ...parsed.map(({ requirement }) => requirement)) !== undefined;
  const [cflags = [], libs = []] = exists ? [query("--cflags", ...modules), query("--libs", ...modules)] : [];
  store("FOUND", exists ? ["1"] : []);
  for (const [name, words] of Object.entries(sortFlags(cflags, libs))) store(name, words);
  for (const name of ["VERSION", "PREFIX", "INCLUDEDIR", "LIBDIR", "MODULE_NAME"]) store(name);
  if (!exists) return false;

  const forStatic = sortFlags(
    query("--static", "--cflags", ...modules) ?? [],
    query("--static", "--libs", ...modules) ?? [],
  );
  for (const [name, words] of Object.entries(forStatic)) store(`STATIC_${name}`, words);
  for (const module of modules) {
    const stem = modules.length > 1 ? `${module}_` : "";
    const version = query("--modversion", module);
    store(`${stem}VERSION`, version);
    for (const name of ["prefix", "includedir", "libdir"])
      store(stem + name.toUpperCase(), query(`--variable=${name}`, module));
    store("MODULE_NAME", [module]);
    if (!options.QUIET) printStatus(cmake, `  Found ${module}, version ${version?.join(" ") ?? ""}`);
  }
  cmake.variables.set(`${prefix}_LINK_LIBRARIES`, locateLibraries(cmake, prefix, libs).join(";"));
  return true;
}

function recordUse(cmake: Interpreter, modules: readonly Bytes[], prefix?: Bytes): void {
  const running = cmake.model.state(RUNNING_PACKAGES).at(-1)?.name;
  const askedBy = prefix === undefined ? "own module" : running === undefined ? "project" : "module";
  recordPkgConfigUse(cmake, { name: running ?? prefix ?? "", modules, askedBy });
}

/** Lets the Makefile call pkg-config for these modules, where that gives what the project got. */
export function recordPkgConfigUse(cmake: Interpreter, use: Omit<PkgConfigUse, "origin" | "ask">): void {
  const program = findOnPath(cmake.host, "pkg-config");
  if (program === undefined || cmake.variables.isOn("CMAKE_CROSSCOMPILING")) return;
  cmake.model.state(OUTSIDE).pkgConfigUses.push({
    ...use,
    origin: cmake.origin,
    ask: (...options) =>
      wordsOf(ask(cmake, "pkg", [program, ...options, ...use.modules], { environment: cmake.host.environment })),
  });
}

function wordsOf(output: Bytes | undefined): Bytes[] | undefined {
  return output === undefined ? undefined : splitShellWords(output);
}

/** For each -l word its file, or else the bare name. */
function locateLibraries(cmake: Interpreter, prefix: Bytes, libs: readonly Bytes[]): Bytes[] {
  const hints = valuesOf(libs, "-L");
  return valuesOf(libs, "-l").map(
    (name) => find(cmake, "library", `pkgcfg_lib_${prefix}_${name}`, [name], { hints }) ?? name,
  );
}

function importResult(cmake: Interpreter, prefix: Bytes, isGlobal: boolean): void {
  const value = (name: Bytes): Bytes => cmake.variables.text(`${prefix}_${name}`);
  importTarget(cmake, `PkgConfig::${prefix}`, "INTERFACE", {
    INTERFACE_INCLUDE_DIRECTORIES: value("INCLUDE_DIRS"),
    INTERFACE_COMPILE_OPTIONS: value("CFLAGS_OTHER"),
    INTERFACE_LINK_LIBRARIES: value("LINK_LIBRARIES"),
    INTERFACE_LINK_OPTIONS: value("LDFLAGS_OTHER").replace(/-framework;/g, "SHELL:-framework "),
    IMPORTED_GLOBAL: isGlobal ? "TRUE" : undefined,
  });
}

/** `alternatives` turns the modules that were named into sets of which one must be there whole. */
function checkCommand(name: string, alternatives: (specs: Bytes[]) => Bytes[][]): Command {
  return {
    name,
    keywords: KEYWORDS,
    run(call, cmake) {
      const [prefix, ...args] = expectArguments(call, 2);
      const options = parseKeywords(KEYWORDS, flatten(args));
      if (options.GLOBAL && !options.IMPORTED_TARGET) badArguments(call, "GLOBAL needs IMPORTED_TARGET", "GLOBAL");
      const chosen = alternatives(options.rest).find((specs) => check(cmake, prefix, specs, options));
      const found = chosen !== undefined;
      if (found)
        recordUse(
          cmake,
          chosen.map((spec) => parseSpec(spec).name),
          prefix,
        );
      if (found && options.IMPORTED_TARGET) importResult(cmake, prefix, options.GLOBAL);
      const { REQUIRED: required } = options;
      const subject = options.rest.join(" ");
      const { packages } = cmake.model.state(OUTSIDE);
      const nested = cmake.variables.getNormal("CMAKE_FIND_PACKAGE_NAME") !== undefined;
      const version = cmake.variables.text(`${prefix}_VERSION`);
      packages.push({ name: subject, found, required, nested, version, origin: call.origin });
      if (found) return;
      if (!required)
        return options.QUIET ? undefined : printStatus(cmake, `  Could NOT find ${subject} with pkg-config`);
      const hasProgram = resultOf(cmake, "PKG_CONFIG_EXECUTABLE") !== undefined;
      fail("package-not-found", `Could NOT find ${subject} with pkg-config`, {
        help: hasProgram ? "install it, or add the folder of its .pc file to PKG_CONFIG_PATH" : "install pkg-config",
      });
    },
  };
}

const getVariable: Command = {
  name: "pkg_get_variable",
  keywords: { DEFINE_VARIABLES: "list" },
  run(call, cmake) {
    const [result, module, name, ...rest] = expectArguments(call, 3);
    const { DEFINE_VARIABLES = [] } = parseKeywords({ DEFINE_VARIABLES: "list" }, flatten(rest));
    const definitions = DEFINE_VARIABLES.map((definition) => `--define-variable=${definition}`);
    cmake.variables.set(result, pkgConfigQuery(cmake)(`--variable=${name}`, ...definitions, module)?.join(";") ?? "");
  },
};

export const pkgConfig: Module = {
  name: "FindPkgConfig",
  commands: [
    checkCommand("pkg_check_modules", (specs) => [specs]),
    checkCommand("pkg_search_module", (specs) => specs.map((spec) => [spec])),
    getVariable,
  ],
  run(cmake) {
    const [chosen, ...args] = splitShellWords(cmake.environment.get("PKG_CONFIG") ?? "");
    declareAdvanced(cmake, "PKG_CONFIG_ARGN", args.join(";"), "STRING", "Arguments for pkg-config");
    const program = find(
      cmake,
      "program",
      "PKG_CONFIG_EXECUTABLE",
      chosen === undefined ? ["pkg-config", "pkgconf"] : [chosen],
    );
    const version = program && ask(cmake, "pkg", [program, "--version"]);
    setAll(cmake, { PkgConfig_VERSION: version, PKG_CONFIG_VERSION_STRING: version });
    const requiredVariables = ["PKG_CONFIG_EXECUTABLE", "PKG_CONFIG_VERSION_STRING"];
    handleStandardArgs(cmake, "PkgConfig", { requiredVariables, versionVariable: "PkgConfig_VERSION" });
    cmake.variables.set("PKG_CONFIG_FOUND", cmake.variables.text("PkgConfig_FOUND"));
  },
};

export interface PkgConfigHints {
  readonly includeFolders: readonly Bytes[];
  readonly libraryFolders: readonly Bytes[];
  /** The compiler flags that name no folder. */
  readonly definitions: readonly Bytes[];
}

/**
 * Where pkg-config believes a library to be, for a find module to look there first. With `prefix`, its answers stay
 * behind in variables, as they do after CMake's module: projects read them, documented or not.
 */
export function pkgConfigHints(cmake: Interpreter, module: Bytes | undefined, prefix?: Bytes): PkgConfigHints {
  if (module !== undefined) {
    cmake.call("find_package", "PkgConfig", "QUIET", "OPTIONAL");
    recordUse(cmake, [module]);
    if (prefix !== undefined) check(cmake, prefix, [module], { QUIET: true });
  }
  const flags = (module !== undefined && pkgConfigQuery(cmake)("--cflags", "--libs-only-L", module)) || [];
  return {
    includeFolders: valuesOf(flags, "-I"),
    libraryFolders: valuesOf(flags, "-L"),
    definitions: flags.filter((flag) => !/^-[IL]/.test(flag)),
  };
}
