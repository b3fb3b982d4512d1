// Where a package's configuration file may be.
import { compareNaturally } from "../../../support/builtins/natural-order.js";
import { type Bytes, compareBytes, lowerCase, trim } from "../../../support/bytes.js";
import { isDirectory } from "../../../support/host.js";
import { absolute, dirname } from "../../../support/paths.js";
import type { Interpreter } from "../../core/interpreter.js";
import type { PackageRequest } from "./package-request.js";
import {
  environmentPath,
  libraryFolderSuffix,
  mayUse,
  platformFact,
  type SearchKind,
  searchPath,
  systemEnvironmentPath,
  withSuffixes,
} from "./search-path.js";

/** NAME is a folder that starts with the package's name, LIB one for libraries or shared data, .app a bundle. */
const LAYOUTS = [
  "",
  "CMAKE",
  "NAME",
  "NAME/CMAKE",
  "NAME/CMAKE/NAME",
  "LIB/cmake/NAME",
  "LIB/NAME",
  "LIB/NAME/CMAKE",
  "NAME/LIB/cmake/NAME",
  "NAME/LIB/NAME",
  "NAME/LIB/NAME/CMAKE",
];
const BUNDLE_LAYOUTS = {
  CMAKE_FIND_FRAMEWORK: [".framework/Resources", ".framework/Versions/*/Resources"],
  CMAKE_FIND_APPBUNDLE: [".app/Contents/Resources"],
};

/** Each group of layouts is tried in every prefix before the next. */
function layoutGroups({ variables }: Interpreter): string[][] {
  const bundles = (...preferences: Bytes[]): string[][] =>
    Object.entries(BUNDLE_LAYOUTS)
      .filter(([variable]) => preferences.includes(variables.text(variable)))
      .map(([, layouts]) => layouts.flatMap((layout) => [layout, `${layout}/CMAKE`]));
  return [...bundles("FIRST", "ONLY"), ...(bundles("ONLY").length > 0 ? [] : [LAYOUTS]), ...bundles("LAST")];
}

export function packageNames({ name, options }: PackageRequest): Bytes[] {
  return options.NAMES?.length ? options.NAMES : [name];
}

export function* configFolders(cmake: Interpreter, request: PackageRequest): Generator<Bytes> {
  const entries = entryLister(cmake, request);
  const prefixes = searchPath(cmake, packageSearch(cmake, request), request.options).filter((prefix) =>
    isDirectory(cmake.host, prefix),
  );
  const expand = (prefix: Bytes, layout: string): Bytes[] =>
    layout
      .split("/")
      .reduce(
        (folders, step) => folders.flatMap((folder) => entries(folder, step).map((entry) => absolute(folder, entry))),
        [prefix],
      );
  for (const layouts of layoutGroups(cmake)) {
    for (const prefix of prefixes) {
      for (const folder of layouts.flatMap((layout) => expand(prefix, layout))) {
        // Unlike the other find commands, this one tries a folder before its suffixes.
        yield* new Set([folder, ...withSuffixes([folder], request.options.PATH_SUFFIXES)]);
      }
    }
  }
}

function packageSearch(cmake: Interpreter, request: PackageRequest): SearchKind {
  return {
    name: "PACKAGE",
    bundles: ["FRAMEWORK", "APPBUNDLE"],
    belowPrefix: (prefix) => [prefix],
    environmentFirst: environmentPath(cmake, `${request.name}_DIR`),
    systemFolders: () => [
      ...systemEnvironmentPath(cmake, request.options, ["PATH"]).map((folder) => folder.replace(/\/s?bin\/?$/, "/")),
      ...registeredFolders(cmake, request),
    ],
  };
}

/** What export(PACKAGE) left in the user's home folder. */
function registeredFolders(cmake: Interpreter, { name, options }: PackageRequest): Bytes[] {
  const { host, variables } = cmake;
  const home = cmake.environment.get("HOME");
  const allowed =
    variables.get("CMAKE_FIND_USE_PACKAGE_REGISTRY") === undefined
      ? !variables.isOn("CMAKE_FIND_PACKAGE_NO_PACKAGE_REGISTRY")
      : mayUse(cmake, "PACKAGE_REGISTRY");
  if (home === undefined || !allowed || options.NO_CMAKE_PACKAGE_REGISTRY) return [];
  const registry = `${home}/.cmake/packages/${name}`;
  return (host.readDirectory(registry) ?? [])
    .map((entry) => trim(host.readFile(`${registry}/${entry}`) ?? ""))
    .filter((path) => path.startsWith("/") && host.status(path))
    .map((path) => (isDirectory(host, path) ? path : dirname(path)));
}

/** The names in a folder that one step of a layout stands for. */
function entryLister(cmake: Interpreter, request: PackageRequest): (folder: Bytes, step: string) => Bytes[] {
  const names = packageNames(request).map(lowerCase);
  const architecture = platformFact(cmake, "CMAKE_LIBRARY_ARCHITECTURE");
  const suffix = libraryFolderSuffix(cmake);
  const libraries = [architecture && `lib/${architecture}`, suffix && `lib${suffix}`, "lib", "share"].filter(Boolean);
  const order = sortOrder(cmake);
  const listings = new Map<Bytes, Bytes[]>();
  const matching = (folder: Bytes, test: (entry: Bytes) => boolean): Bytes[] => {
    const listing = listings.get(folder) ?? cmake.host.readDirectory(folder) ?? [];
    listings.set(folder, listing);
    return listing.filter((entry) => test(lowerCase(entry)));
  };
  return (folder, step) => {
    if (step === "LIB") return libraries;
    if (step === "CMAKE") return matching(folder, (entry) => entry === "cmake");
    if (step === "*") return matching(folder, () => true).sort(order);
    if (step.startsWith(".")) return matching(folder, (entry) => names.some((name) => entry === name + step));
    return step === "NAME"
      ? matching(folder, (entry) => names.some((name) => entry.startsWith(name))).sort(order)
      : [step];
  };
}

function sortOrder(cmake: Interpreter): (a: Bytes, b: Bytes) => number {
  const newestFirst = cmake.hasVersion("4.2");
  const order = cmake.variables.get("CMAKE_FIND_PACKAGE_SORT_ORDER") ?? (newestFirst ? "NATURAL" : "NONE");
  const direction = cmake.variables.get("CMAKE_FIND_PACKAGE_SORT_DIRECTION") ?? (newestFirst ? "DEC" : "ASC");
  const compare = order === "NATURAL" ? compareNaturally : compareBytes;
  return (a, b) => (order === "NONE" ? 0 : compare(a, b) * (direction === "ASC" ? 1 : -1));
}
