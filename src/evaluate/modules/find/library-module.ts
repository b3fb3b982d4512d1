// Most find modules look for one header and one library, and differ only in names.
import type { Bytes } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";
import { environmentPath, platformFact } from "../../commands/packages/search-path.js";
import type { Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { isTrue, setAll } from "../authoring.js";
import { selectConfigurations } from "../utilities/find-helpers.js";
import { handleStandardArgs } from "../utilities/standard-args.js";
import { find, importTarget, type Places, preferringStatic, resultOf } from "./finding.js";
import { pkgConfigHints } from "./pkg-config.js";

export interface LibraryPackage {
  readonly name: string;
  /** How its variables start, where that is not `name`. */
  readonly stem?: string;
  readonly header: Bytes;
  /** Where the header may be below an include folder. */
  readonly headerFolders?: readonly Bytes[];
  /** The entry for the header's folder, where that is not <stem>_INCLUDE_DIR. */
  readonly includeVariable?: Bytes;
  readonly libraries: readonly Bytes[];
  /** Given for a module that has <stem>_LIBRARY_RELEASE and <stem>_LIBRARY_DEBUG. */
  readonly debugLibraries?: readonly Bytes[];
  /** The imported target, where that is not <name>::<name>. */
  readonly target?: Bytes;
  readonly pkgConfig?: Bytes;
  /** How the variables for pkg-config's answers start, where that is not PC_<stem>. */
  readonly pkgConfigPrefix?: Bytes;
  /** The variable for the compiler flags that pkg-config gives, folders apart, if it knows the library that was found. */
  readonly flagsVariable?: Bytes;
  /** A variable, or one of the environment, that names the prefix. */
  readonly rootVariable?: Bytes;
  /** Another of these packages, which it links. */
  readonly needs?: string;
  /** `read` gives the text of a header beside the main one. */
  version(read: (header: Bytes) => Bytes): Bytes | undefined;
  /** Older variables for the version, besides <name>_VERSION. */
  versionVariables?(version: Bytes): Record<Bytes, Bytes>;
  /** Runs first; true when that has settled the search. */
  shortcut?(cmake: Interpreter): boolean;
  /** Looks for what else belongs to the package, before the verdict. */
  more?(cmake: Interpreter, places: Places): void;
  /** Runs when the package was found. */
  finish?(cmake: Interpreter): void;
  readonly hasComponents?: boolean;
}

export function libraryModule(library: LibraryPackage): Module {
  return {
    name: `Find${library.name}`,
    includes: ["FindPackageHandleStandardArgs"],
    run: (cmake) => library.shortcut?.(cmake) || findLibraryPackage(cmake, library),
  };
}

function findLibraryPackage(cmake: Interpreter, library: LibraryPackage): void {
  const { name, stem = name, needs, includeVariable = `${stem}_INCLUDE_DIR` } = library;
  const { variables } = cmake;
  if (needs !== undefined)
    cmake.call("find_package", needs, "OPTIONAL", ...(isTrue(cmake, `${name}_FIND_QUIETLY`) ? ["QUIET"] : []));
  const hints = pkgConfigHints(cmake, library.pkgConfig, library.pkgConfigPrefix ?? `PC_${stem}`);
  const roots = library.rootVariable
    ? [...variables.list(library.rootVariable), ...environmentPath(cmake, library.rootVariable)]
    : [];
  const include = find(cmake, "path", includeVariable, [library.header], {
    hints: [...roots.map((root) => `${root}/include`), ...roots, ...hints.includeFolders],
    suffixes: library.headerFolders,
  });
  const places = { hints: [...roots.map((root) => `${root}/lib`), ...roots, ...hints.libraryFolders] };
  preferringStatic(cmake, isTrue(cmake, `${name}_USE_STATIC_LIBS`) || isTrue(cmake, `${stem}_USE_STATIC_LIBS`), () => {
    findLibraryFile(cmake, library, stem, places);
    library.more?.(cmake, places);
  });
  const isPkgConfigs = hints.libraryFolders.some((folder) => variables.text(`${stem}_LIBRARY`).startsWith(folder));
  const flags = library.flagsVariable && isPkgConfigs ? hints.definitions : [];
  if (library.flagsVariable) variables.set(library.flagsVariable, flags.join(";") || undefined);
  const version = include && library.version((header) => readHeader(cmake, include, header));
  if (version) setAll(cmake, { [`${name}_VERSION`]: version, ...library.versionVariables?.(version) });

  const found = handleStandardArgs(cmake, name, {
    requiredVariables: [`${stem}_LIBRARY`, includeVariable, ...(needs === undefined ? [] : [`${needs}_FOUND`])],
    versionVariable: version ? `${name}_VERSION` : undefined,
    handleVersionRange: true,
    handleComponents: library.hasComponents,
  });
  if (!found) return;
  const withNeeded = (own: Bytes, suffix: Bytes): Bytes[] => [
    ...variables.list(own),
    ...(needs ? variables.list(`${needs}_${suffix}`) : []),
  ];
  const includes = withNeeded(includeVariable, "INCLUDE_DIRS");
  setAll(cmake, {
    [`${stem}_INCLUDE_DIRS`]: includes.join(";"),
    [`${stem}_LIBRARIES`]: withNeeded(`${stem}_LIBRARY`, "LIBRARIES").join(";"),
  });
  const [release, debug] = ["RELEASE", "DEBUG"].map((config) => resultOf(cmake, `${stem}_LIBRARY_${config}`));
  importTarget(cmake, library.target ?? `${name}::${name}`, "UNKNOWN", {
    IMPORTED_LOCATION: release ?? variables.list(`${stem}_LIBRARY`).at(-1),
    IMPORTED_CONFIGURATIONS: [...(release ? ["RELEASE"] : []), ...(debug ? ["DEBUG"] : [])],
    IMPORTED_LOCATION_RELEASE: release,
    IMPORTED_LOCATION_DEBUG: debug,
    INTERFACE_INCLUDE_DIRECTORIES: unique(includes),
    INTERFACE_COMPILE_OPTIONS: flags,
    INTERFACE_LINK_LIBRARIES: needs && `${needs}::${needs}`,
  });
  library.finish?.(cmake);
}

/** Debian keeps the headers that differ between architectures in a subfolder. */
function readHeader(cmake: Interpreter, folder: Bytes, header: Bytes): Bytes {
  const architecture = platformFact(cmake, "CMAKE_LIBRARY_ARCHITECTURE");
  return cmake.host.readFile(`${folder}/${header}`) ?? cmake.host.readFile(`${folder}/${architecture}/${header}`) ?? "";
}

function findLibraryFile(
  cmake: Interpreter,
  { libraries, debugLibraries }: LibraryPackage,
  stem: Bytes,
  places: Places,
): void {
  if (!debugLibraries || isTrue(cmake, `${stem}_LIBRARY`))
    return void find(cmake, "library", `${stem}_LIBRARY`, libraries, places);
  find(cmake, "library", `${stem}_LIBRARY_RELEASE`, libraries, places);
  find(cmake, "library", `${stem}_LIBRARY_DEBUG`, debugLibraries, places);
  selectConfigurations(cmake, stem);
}

/** Takes the package's own configuration file where there is one, and says whether there was. */
export function findOwnConfig(cmake: Interpreter, name: Bytes): boolean {
  cmake.variables.withValues({ [`${name}_FIND_COMPONENTS`]: undefined }, () =>
    cmake.call("find_package", name, "QUIET", "OPTIONAL", "NO_MODULE"),
  );
  return isTrue(cmake, `${name}_FOUND`) && handleStandardArgs(cmake, name, { requiredVariables: [], configMode: true });
}
