// Where a package's configuration file may be.
import { type Bytes, compareBytes, lowerCase, trim } from "../../../support/bytes.js";
import { isDirectory } from "../../../support/host.js";
import { compareNaturally } from "../../../support/natural-order.js";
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

/** NAME is a folder that starts with the package's name, LIB one for libraries or shared data. */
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
const FRAMEWORK_LAYOUTS = ["FRAMEWORK/Resources", "FRAMEWORK/Resources/CMAKE"];

export function packageNames({ name, options }: PackageRequest): Bytes[] {
  return options.NAMES?.length ? options.NAMES : [name];
}

export function* configFolders(cmake: Interpreter, request: PackageRequest): Generator<Bytes> {
  const entries = entryLister(cmake, request);
  const useFrameworks = /^(FIRST|LAST|ONLY)$/.test(cmake.variables.text("CMAKE_FIND_FRAMEWORK"));
  for (const prefix of searchPath(cmake, packageSearch(cmake, request), request.options)) {
    if (!isDirectory(cmake.host, prefix)) continue;
    for (const layout of useFrameworks ? [...FRAMEWORK_LAYOUTS, ...LAYOUTS] : LAYOUTS) {
      let folders = [prefix];
      for (const step of layout.split("/")) {
        folders = folders.flatMap((folder) => entries(folder, step).map((entry) => absolute(folder, entry)));
      }
      // Unlike the other find commands, this one tries a folder before its suffixes.
      for (const folder of folders) yield* new Set([folder, ...withSuffixes([folder], request.options.PATH_SUFFIXES)]);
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
    if (step === "FRAMEWORK") return matching(folder, (entry) => names.some((name) => entry === `${name}.framework`));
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
