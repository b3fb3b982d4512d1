// The order in which the find commands look through folders.
import type { Slot } from "../../../model/model.js";
import { OUTSIDE } from "../../../model/outside.js";
import { type Bytes, upperCase } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";
import type { ParsedKeywords } from "../../../support/keywords.js";
import { absolute, isInside } from "../../../support/paths.js";
import { isOn } from "../../../support/values.js";
import { badArguments, type Call, expectOneOf } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";

export const SEARCH_KEYWORDS = {
  NAMES: "list",
  HINTS: "list",
  PATHS: "list",
  PATH_SUFFIXES: "list",
  REGISTRY_VIEW: "value",
  NO_DEFAULT_PATH: "flag",
  NO_PACKAGE_ROOT_PATH: "flag",
  NO_CMAKE_PATH: "flag",
  NO_CMAKE_ENVIRONMENT_PATH: "flag",
  NO_SYSTEM_ENVIRONMENT_PATH: "flag",
  NO_CMAKE_SYSTEM_PATH: "flag",
  NO_CMAKE_INSTALL_PREFIX: "flag",
  CMAKE_FIND_ROOT_PATH_BOTH: "flag",
  ONLY_CMAKE_FIND_ROOT_PATH: "flag",
  NO_CMAKE_FIND_ROOT_PATH: "flag",
} as const;

export type SearchOptions = ParsedKeywords<typeof SEARCH_KEYWORDS>;

/** What differs between the find commands. */
export interface SearchKind {
  /** As in CMAKE_<name>_PATH and CMAKE_FIND_ROOT_PATH_MODE_<name>. */
  readonly name: "LIBRARY" | "INCLUDE" | "PROGRAM" | "PACKAGE";
  /** As in CMAKE_<bundle>_PATH. */
  readonly bundles: readonly ("FRAMEWORK" | "APPBUNDLE")[];
  belowPrefix(prefix: Bytes): Bytes[];
  /** What comes from the system's environment variables. */
  systemFolders(): Bytes[];
  /** Searched before the prefixes from the environment. */
  readonly environmentFirst?: readonly Bytes[];
}

/** The find_package calls that are running, outermost first, each with the prefixes of its <name>_ROOT. */
export const RUNNING_PACKAGES: Slot<{ name: Bytes; roots: readonly Bytes[] }[]> = { create: () => [] };

/** The registry is Windows's, but a wrong view is an error everywhere. */
export function checkSearchOptions(call: Call, { missingValues, REGISTRY_VIEW }: SearchOptions): void {
  const missing = missingValues.find((keyword) => keyword !== "DOC");
  if (missing !== undefined) badArguments(call, `${missing} needs a value`, missing);
  if (REGISTRY_VIEW !== undefined)
    expectOneOf(call, REGISTRY_VIEW, ["64", "32", "64_32", "32_64", "HOST", "TARGET", "BOTH"]);
}

export function environmentPath(cmake: Interpreter, name: Bytes): Bytes[] {
  return (cmake.environment.get(name) ?? "").split(":").filter((folder) => folder !== "");
}

export function packageRoots(cmake: Interpreter, name: Bytes): Bytes[] {
  if (!cmake.isNew(74)) return [];
  const variables = unique([name, cmake.isNew(144) ? upperCase(name) : name]).map((spelling) => `${spelling}_ROOT`);
  return [
    ...variables.flatMap((variable) => cmake.variables.list(variable)),
    ...variables.flatMap((variable) => environmentPath(cmake, variable)),
  ];
}

/** Whether a CMAKE_FIND_USE_<place> variable lets a place be searched. */
export function mayUse(cmake: Interpreter, place: Bytes): boolean {
  return isOn(cmake.variables.get(`CMAKE_FIND_USE_${place}`) ?? "ON");
}

/** The folders to search, in order and without repeats. PATH_SUFFIXES are not applied. */
export function searchPath(cmake: Interpreter, kind: SearchKind, options: SearchOptions): Bytes[] {
  const { variables } = cmake;
  const normal = (folders: readonly Bytes[]): Bytes[] => folders.map((folder) => normalFolder(cmake, folder));
  const ignored = (what: Bytes): Set<Bytes> =>
    new Set(normal([...variables.list(`CMAKE_SYSTEM_IGNORE_${what}`), ...variables.list(`CMAKE_IGNORE_${what}`)]));
  const ignoredPrefixes = ignored("PREFIX_PATH");
  const below = (prefixes: readonly Bytes[]): Bytes[] =>
    normal(prefixes).flatMap((prefix) => (ignoredPrefixes.has(prefix) ? [] : kind.belowPrefix(prefix)));
  const listed = (read: (name: Bytes) => Bytes[], stem: Bytes, prefixes = read(`${stem}_PREFIX_PATH`)): Bytes[] => [
    ...below(prefixes),
    ...[...(kind.name === "PACKAGE" ? [] : [kind.name]), ...kind.bundles].flatMap((name) =>
      read(`${stem}_${name}_PATH`),
    ),
  ];
  const place = (refused: boolean, name: Bytes, folders: () => Bytes[]): Bytes[] =>
    options.NO_DEFAULT_PATH || refused || !mayUse(cmake, name) ? [] : normal(folders());
  const fromVariable = (name: Bytes): Bytes[] => variables.list(name);

  const named = [
    ...place(options.NO_PACKAGE_ROOT_PATH, "PACKAGE_ROOT_PATH", () =>
      below(
        cmake.model
          .state(RUNNING_PACKAGES)
          .toReversed()
          .flatMap(({ roots }) => roots),
      ),
    ),
    ...place(options.NO_CMAKE_PATH, "CMAKE_PATH", () => listed(fromVariable, "CMAKE")),
    ...place(options.NO_CMAKE_ENVIRONMENT_PATH, "CMAKE_ENVIRONMENT_PATH", () => [
      ...(kind.environmentFirst ?? []),
      ...listed((name) => environmentPath(cmake, name), "CMAKE"),
    ]),
  ];
  for (const folder of named) cmake.model.state(OUTSIDE).pointedAt.add(folder);
  const folders = [
    ...named,
    ...normal(withEnvironment(cmake, options.HINTS ?? [])),
    ...(options.NO_DEFAULT_PATH ? [] : normal(kind.systemFolders())),
    ...place(options.NO_CMAKE_SYSTEM_PATH, "CMAKE_SYSTEM_PATH", () =>
      listed(fromVariable, "CMAKE_SYSTEM", systemPrefixes(cmake, options)),
    ),
    ...normal(withEnvironment(cmake, options.PATHS ?? [])),
  ];
  const ignoredFolders = ignored("PATH");
  const isIgnored = (folder: Bytes): boolean =>
    ignoredFolders.has(folder) || (kind.name === "PACKAGE" && ignoredPrefixes.has(folder));
  return unique(
    reroot(
      cmake,
      kind,
      options,
      folders.filter((folder) => !isIgnored(folder)),
    ),
  );
}

/** The folders of these environment variables, where the call and the project allow them. */
export function systemEnvironmentPath(cmake: Interpreter, options: SearchOptions, names: readonly Bytes[]): Bytes[] {
  if (options.NO_SYSTEM_ENVIRONMENT_PATH || !mayUse(cmake, "SYSTEM_ENVIRONMENT_PATH")) return [];
  return names.flatMap((name) => environmentPath(cmake, name));
}

/** Each folder with each suffix, and then by itself. */
export function withSuffixes(folders: readonly Bytes[], suffixes: readonly Bytes[] = []): Bytes[] {
  if (suffixes.length === 0) return [...folders];
  return folders.flatMap((folder) => [...suffixes.map((suffix) => absolute(folder, `./${suffix}`)), folder]);
}

/** "64" where the platform keeps this target's libraries in lib64, and so on. */
export function libraryFolderSuffix(cmake: Interpreter): Bytes {
  const uses = (suffix: Bytes): boolean => isOn(cmake.model.properties.get(`FIND_LIBRARY_USE_LIB${suffix}_PATHS`));
  if (platformFact(cmake, "CMAKE_INTERNAL_PLATFORM_ABI") === "ELF X32") return uses("X32") ? "x32" : "";
  const bits = { "4": "32", "8": "64" }[platformFact(cmake, "CMAKE_SIZEOF_VOID_P")];
  return bits !== undefined && uses(bits) ? bits : "";
}

/**
 * Reads a fact that only decides where the platform keeps its files. The Makefile names what is found without
 * that place, so this read does not tie it to the platform.
 */
export function platformFact({ variables }: Interpreter, name: Bytes): Bytes {
  return variables.getNormal(name) ?? variables.cache.get(name)?.value ?? "";
}

function normalFolder(cmake: Interpreter, folder: Bytes): Bytes {
  return cmake.sourcePath(folder.replace(/^~(?=\/|$)/, () => cmake.environment.get("HOME") ?? "~"));
}

function withEnvironment(cmake: Interpreter, words: readonly Bytes[]): Bytes[] {
  return words.flatMap((word, index) => {
    if (words[index - 1] === "ENV") return environmentPath(cmake, word);
    return word === "ENV" || word === "" || word.startsWith("[HK") ? [] : [word];
  });
}

function systemPrefixes(cmake: Interpreter, options: SearchOptions): Bytes[] {
  const prefixes = cmake.variables.list("CMAKE_SYSTEM_PREFIX_PATH");
  const asked = cmake.variables.get("CMAKE_FIND_USE_INSTALL_PREFIX");
  if (!options.NO_CMAKE_INSTALL_PREFIX && asked === undefined) return prefixes;
  const own = ["CMAKE_INSTALL_PREFIX", "CMAKE_STAGING_PREFIX"].map((name) => platformFact(cmake, name)).filter(Boolean);
  if (!options.NO_CMAKE_INSTALL_PREFIX && isOn(asked)) return [...prefixes, ...own];
  if (cmake.variables.isOn("CMAKE_FIND_NO_INSTALL_PREFIX")) return prefixes;
  // Only the entry that stands for the install prefix goes: /usr/local is in the list for its own sake too.
  return prefixes.filter((prefix, index) => !own.includes(prefix) || index !== prefixes.lastIndexOf(prefix));
}

function reroot(cmake: Interpreter, kind: SearchKind, options: SearchOptions, folders: Bytes[]): Bytes[] {
  const { variables, host } = cmake;
  const mode = rootMode(options) ?? variables.text(`CMAKE_FIND_ROOT_PATH_MODE_${kind.name}`);
  const roots = ["CMAKE_FIND_ROOT_PATH", "CMAKE_SYSROOT_COMPILE", "CMAKE_SYSROOT_LINK", "CMAKE_SYSROOT"]
    .flatMap((name) => variables.list(name))
    .map((root) => normalFolder(cmake, root));
  if (mode === "NEVER" || roots.length === 0) return folders;
  const real = (path: Bytes): Bytes => host.realPath(path) ?? path;
  const staging = variables.list("CMAKE_STAGING_PREFIX");
  const rooted = roots.flatMap((root) => {
    cmake.model.state(OUTSIDE).pointedAt.add(root);
    const kept = [root, ...staging].map(real);
    const stays = (folder: Bytes): boolean =>
      kept.some((tree) => isInside(tree, real(folder)) || isInside(tree, folder));
    return folders.map((folder) => (stays(folder) ? folder : absolute(root, `.${folder}`)));
  });
  return mode === "ONLY" ? rooted : [...rooted, ...folders];
}

function rootMode(options: SearchOptions): Bytes | undefined {
  if (options.NO_CMAKE_FIND_ROOT_PATH) return "NEVER";
  if (options.ONLY_CMAKE_FIND_ROOT_PATH) return "ONLY";
  return options.CMAKE_FIND_ROOT_PATH_BOTH ? "BOTH" : undefined;
}
