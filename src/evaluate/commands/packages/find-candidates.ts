// What each of find_library, find_path, find_file and find_program takes for a match.
import type { Finding } from "../../../model/outside.js";
import type { Bytes } from "../../../support/bytes.js";
import { isDirectory, isExecutable, isFile } from "../../../support/host.js";
import { absolute } from "../../../support/paths.js";
import { splitList } from "../../../support/values.js";
import type { Interpreter } from "../../core/interpreter.js";
import {
  libraryFolderSuffix,
  platformFact,
  type SearchKind,
  searchPath,
  type SearchOptions,
  systemEnvironmentPath,
  withSuffixes,
} from "./search-path.js";

export interface FindRequest extends SearchOptions {
  readonly NAMES_PER_DIR: boolean;
}

/** The results for one name in one folder, best first. */
type Matcher = (folder: Bytes, name: Bytes) => Bytes[];

/** Every match, in the order in which CMake would come upon them. */
export function* candidates(cmake: Interpreter, kind: Finding["kind"], request: FindRequest): Generator<Bytes> {
  const written = (request.NAMES ?? []).filter((name) => name !== "");
  const isWholePath = (name: Bytes): boolean => kind === "program" && name.startsWith("/");
  yield* written.filter((name) => isWholePath(name) && isProgram(cmake, name));
  const names = written.filter((name) => !isWholePath(name));
  const listed = withSuffixes(searchPath(cmake, searchKind(cmake, kind, request), request), request.PATH_SUFFIXES);
  const variants = kind === "library" ? withLibraryVariants(cmake, listed) : listed;
  const folders = variants.filter((folder) => isDirectory(cmake.host, folder));
  for (const match of matchers(cmake, kind)) {
    if (request.NAMES_PER_DIR) for (const folder of folders) for (const name of names) yield* match(folder, name);
    else for (const name of names) for (const folder of folders) yield* match(folder, name);
  }
}

function searchKind(cmake: Interpreter, kind: Finding["kind"], options: SearchOptions): SearchKind {
  const architecture = platformFact(cmake, "CMAKE_LIBRARY_ARCHITECTURE");
  const multiarch = (folder: Bytes): Bytes[] =>
    architecture === "" ? [folder] : [`${folder}/${architecture}`, folder];
  const layout = (name: SearchKind["name"], subfolders: Bytes[], variables: Bytes[]): SearchKind => ({
    name,
    bundles: [name === "PROGRAM" ? "APPBUNDLE" : "FRAMEWORK"],
    belowPrefix: (prefix) => [
      ...subfolders.map((folder) => absolute(prefix, folder)),
      ...(prefix === "/" ? [] : [prefix]),
    ],
    systemFolders: () => systemEnvironmentPath(cmake, options, variables),
  });
  if (kind === "program") return layout("PROGRAM", ["bin", "sbin"], ["PATH"]);
  if (kind === "library") return layout("LIBRARY", multiarch("lib"), ["LIB", "PATH"]);
  return layout("INCLUDE", multiarch("include"), ["INCLUDE", "PATH"]);
}

function matchers(cmake: Interpreter, kind: Finding["kind"]): Matcher[] {
  const { host } = cmake;
  const inFolder = (folder: Bytes, name: Bytes): Bytes => absolute(folder, `./${name}`);
  if (kind === "program") return [(folder, name) => [inFolder(folder, name)].filter((path) => isProgram(cmake, path))];
  if (kind === "library") {
    const fileNames = libraryFileNames(cmake);
    return byFrameworkPreference(
      cmake,
      (folder, name) =>
        fileNames(name)
          .map((file) => inFolder(folder, file))
          .filter((path) => isFile(host, path)),
      (folder, name) => [inFolder(folder, `${name}.framework`)].filter((path) => isDirectory(host, path)),
    );
  }
  const header = (result: Bytes, path: Bytes): Bytes[] => (host.status(path) ? [kind === "file" ? path : result] : []);
  return byFrameworkPreference(
    cmake,
    (folder, name) => header(folder, inFolder(folder, name)),
    (folder, name) => {
      const [, framework, rest] = /^([^/]+)\/(.+)$/.exec(name) ?? [];
      if (framework !== undefined)
        return header(`${folder}/${framework}.framework`, `${folder}/${framework}.framework/Headers/${rest}`);
      return (host.readDirectory(folder) ?? [])
        .filter((entry) => entry.endsWith(".framework"))
        .flatMap((entry) => header(`${folder}/${entry}/Headers`, `${folder}/${entry}/Headers/${name}`));
    },
  );
}

function byFrameworkPreference(cmake: Interpreter, plain: Matcher, framework: Matcher): Matcher[] {
  switch (cmake.variables.text("CMAKE_FIND_FRAMEWORK")) {
    case "FIRST":
      return [framework, plain];
    case "LAST":
      return [plain, framework];
    case "ONLY":
      return [framework];
    default:
      return [plain];
  }
}

function isProgram(cmake: Interpreter, path: Bytes): boolean {
  return cmake.isNew(109) ? isExecutable(cmake.host, path) : isFile(cmake.host, path);
}

function libraryFileNames({ variables }: Interpreter): (name: Bytes) => Bytes[] {
  const affixes = (name: Bytes, usual: Bytes): Bytes[] => {
    const list = splitList(variables.get(name) ?? usual, true);
    return list.length > 0 ? list : [""];
  };
  const prefixes = affixes("CMAKE_FIND_LIBRARY_PREFIXES", "lib");
  const suffixes = affixes("CMAKE_FIND_LIBRARY_SUFFIXES", ".so;.a");
  return (name) => [
    ...(suffixes.some((suffix) => name.endsWith(suffix) || name.includes(`${suffix}.`)) ? [name] : []),
    ...prefixes.flatMap((prefix) => suffixes.map((suffix) => prefix + name + suffix)),
  ];
}

/** Puts /usr/lib64 before /usr/lib, where the platform has such folders. */
function withLibraryVariants(cmake: Interpreter, folders: Bytes[]): Bytes[] {
  const { host } = cmake;
  const suffix = cmake.variables.text("CMAKE_FIND_LIBRARY_CUSTOM_LIB_SUFFIX") || libraryFolderSuffix(cmake);
  if (suffix === "") return folders;
  const differs = (variant: Bytes, plain: Bytes): boolean =>
    isDirectory(host, variant) && host.realPath(variant) !== host.realPath(plain);
  const variantsOf = (done: Bytes, rest: Bytes): Bytes[] => {
    const at = `${rest}/`.indexOf("lib/");
    if (at < 0)
      return differs(`${done}${rest}/${suffix}`, done + rest)
        ? [`${done}${rest}/${suffix}`, done + rest]
        : [done + rest];
    const lib = done + rest.slice(0, at + 3);
    return (differs(lib + suffix, lib) ? [lib + suffix, lib] : [lib]).flatMap((head) =>
      variantsOf(head, rest.slice(at + 3)),
    );
  };
  return folders.flatMap((folder) => variantsOf("", folder));
}
