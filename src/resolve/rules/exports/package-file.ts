// The text of the CMake files through which another project imports targets.
import { below, hasHoles, PREFIX, type Text } from "../../../ir/text.js";
import type { Bytes } from "../../../support/bytes.js";
import { IMPORT_PREFIX } from "./interface.js";

export interface ImportedTarget {
  readonly name: Bytes;
  /** EXECUTABLE, or a type as add_library spells it. */
  readonly type: Bytes;
  readonly properties: ReadonlyMap<Bytes, Text>;
  /** Where its files are. In an installed package these differ by build type. */
  readonly location: ReadonlyMap<Bytes, Text>;
  readonly fileSets: readonly ImportedFileSet[];
}

export interface ImportedFileSet {
  readonly name: Bytes;
  readonly type: Bytes;
  readonly folders: readonly Text[];
  readonly files: readonly Text[];
}

export interface Package {
  readonly targets: readonly ImportedTarget[];
  /** The targets of other export sets, which must be imported too. */
  readonly needs: readonly Bytes[];
}

export function buildTreeFile(contents: Package): Text {
  const targets = contents.targets.map((target) => ({
    ...target,
    properties: new Map([...target.properties, ...target.location]),
  }));
  return join(["# Imports targets from this build folder.", ...body({ ...contents, targets }, [], [])]);
}

/** `folder` is where the file is installed. */
export function installedFile(contents: Package, stem: Bytes, folder: Text): Text {
  const loadLocations = [
    `file(GLOB _import_files "\${CMAKE_CURRENT_LIST_DIR}/${escaped(stem)}-*.cmake")`,
    "foreach(_import_file IN LISTS _import_files)",
    '  include("${_import_file}")',
    "endforeach()",
    "unset(_import_files)",
    "unset(_IMPORT_PREFIX)",
    "",
  ];
  return join(["# Imports the installed targets.", ...body(contents, [...findPrefix(folder), ""], loadLocations)]);
}

/** Below the prefix, the file finds it from its own place, so that the installed tree can be moved. */
function findPrefix(folder: Text): Text[] {
  const way = below(PREFIX, folder);
  if (way === undefined || way.startsWith("..")) return [`set(_IMPORT_PREFIX ${quoted(PREFIX)})`];
  // A setting such as LIBDIR may stand for any number of folders.
  const climb = hasHoles(way) ? [`string(REGEX REPLACE "[^/]+" ".." _IMPORT_PREFIX ${quoted(way)})`] : [];
  const up = hasHoles(way) ? IMPORT_PREFIX : way.replace(/[^/]+/g, "..");
  return [
    ...climb,
    `get_filename_component(_IMPORT_PREFIX "\${CMAKE_CURRENT_LIST_DIR}/${up}" ABSOLUTE)`,
    'if(_IMPORT_PREFIX STREQUAL "/" AND IS_SYMLINK /lib)',
    "  set(_IMPORT_PREFIX /usr)",
    "endif()",
  ];
}

/** The same text serves every build type, because it takes the type from the name under which it is installed. */
export function configurationFile({ targets }: Package): Text {
  const located = targets.filter(({ location }) => location.size > 0);
  return join([
    "# Where the targets are in the build type that this file is named after.",
    'string(REGEX REPLACE "^.*-(.*)[.]cmake$" "\\\\1" _import_type "${CMAKE_CURRENT_LIST_FILE}")',
    'string(TOUPPER "${_import_type}" _import_type)',
    ...located.flatMap(({ name, location }) => [
      "",
      `set_property(TARGET ${name} APPEND PROPERTY IMPORTED_CONFIGURATIONS \${_import_type})`,
      ...setProperties(name, new Map([...location].map(([key, value]) => [`${key}_\${_import_type}`, value]))),
    ]),
    "unset(_import_type)",
  ]);
}

function body({ targets, needs }: Package, before: readonly Text[], after: readonly Text[]): Text[] {
  const guard = targets.slice(0, 1).flatMap(({ name }) => [`if(TARGET ${name})`, "  return()", "endif()"]);
  return [
    ...guard,
    "cmake_policy(PUSH)",
    "cmake_policy(VERSION 3.5...4.3)",
    ...before,
    ...targets.flatMap((target) => [...declare(target), ""]),
    ...after,
    ...needs.flatMap(requireTarget),
    "cmake_policy(POP)",
  ];
}

function declare({ name, type, properties, fileSets }: ImportedTarget): Text[] {
  return [
    type === "EXECUTABLE" ? `add_executable(${name} IMPORTED)` : `add_library(${name} ${type} IMPORTED)`,
    ...setProperties(name, properties),
    ...fileSets.flatMap((set) => [
      "if(CMAKE_VERSION VERSION_LESS 3.23)",
      `  set_property(TARGET ${name} APPEND PROPERTY INTERFACE_INCLUDE_DIRECTORIES ${set.folders.map(quoted).join(" ")})`,
      "else()",
      `  target_sources(${name} INTERFACE FILE_SET ${set.name} TYPE ${set.type}`,
      `    BASE_DIRS ${set.folders.map(quoted).join(" ")}`,
      "    FILES",
      ...set.files.map((file) => `      ${quoted(file)}`),
      "  )",
      "endif()",
    ]),
  ];
}

function setProperties(name: Bytes, properties: ReadonlyMap<Bytes, Text>): Text[] {
  if (properties.size === 0) return [];
  const lines = [...properties].map(([key, value]) => `  ${key} ${quoted(value)}`);
  return [`set_target_properties(${name} PROPERTIES`, ...lines, ")"];
}

function requireTarget(name: Bytes): Text[] {
  return [
    `if(CMAKE_FIND_PACKAGE_NAME AND NOT TARGET ${name})`,
    "  set(${CMAKE_FIND_PACKAGE_NAME}_FOUND FALSE)",
    `  set(\${CMAKE_FIND_PACKAGE_NAME}_NOT_FOUND_MESSAGE "It needs ${name}, which has not been imported.")`,
    "endif()",
  ];
}

function escaped(value: Text): Text {
  const escape = (piece: Text): Text => piece.replace(/["\\]|\$(?=\w*\{)/g, "\\$&");
  return value.split(IMPORT_PREFIX).map(escape).join(IMPORT_PREFIX);
}

function quoted(value: Text): Text {
  return `"${escaped(value)}"`;
}

function join(lines: readonly Text[]): Text {
  return `${lines.join("\n")}\n`;
}
