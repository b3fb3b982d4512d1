import { Directory } from "../../../model/directory.js";
import type { Slot } from "../../../model/model.js";
import type { Bytes } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { isDirectory, isFile } from "../../../support/host.js";
import { absolute, basename, isInside, relative } from "../../../support/paths.js";
import { badArguments, type Command, expectArguments, rangeOfArgument } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { INHERITED_FROM_DIRECTORY } from "./initial-properties.js";

export const addSubdirectory: Command = {
  name: "add_subdirectory",
  needsProject: true,
  keywords: { EXCLUDE_FROM_ALL: "flag", SYSTEM: "flag" },
  run(call, cmake) {
    const [source, ...rest] = expectArguments(call, 1);
    const isFlag = (word: Bytes): boolean => word === "EXCLUDE_FROM_ALL" || word === "SYSTEM";
    const [binary, extra] = rest.filter((word) => !isFlag(word) && word !== "");
    if (extra !== undefined) badArguments(call, `unexpected argument "${extra}"`, extra);
    const sourceFolder = cmake.sourcePath(source);
    if (!isDirectory(cmake.host, sourceFolder)) {
      fail("missing-directory", `add_subdirectory: the folder "${source}" does not exist`, {
        range: rangeOfArgument(call, source),
        help: "if it is a git submodule, run: git submodule update --init",
      });
    }
    const binaryFolder = binary === undefined ? mirroredFolder(cmake, sourceFolder) : cmake.binaryPath(binary);
    if (binaryFolder === undefined) {
      return badArguments(call, `"${source}" is not below this folder, so its binary folder must be given`, source);
    }
    enterDirectory(cmake, declareDirectory(cmake, sourceFolder, binaryFolder, rest.filter(isFlag)));
  },
};

/** The old form, whose folders are entered only when the current listfile has ended. */
export const subdirs: Command = {
  name: "subdirs",
  needsProject: true,
  keywords: { EXCLUDE_FROM_ALL: "flag", PREORDER: "flag" },
  run(call, cmake) {
    const flags: Bytes[] = [];
    for (const word of expectArguments(call, 1)) {
      if (word === "EXCLUDE_FROM_ALL") flags.push(word);
      if (word === "EXCLUDE_FROM_ALL" || word === "PREORDER") continue;
      const sourceFolder = cmake.sourcePath(word);
      if (!isDirectory(cmake.host, sourceFolder)) badArguments(call, `the folder "${word}" does not exist`, word);
      const binaryFolder = cmake.binaryPath(word.startsWith("/") ? basename(sourceFolder) : word);
      const directory = declareDirectory(cmake, sourceFolder, binaryFolder, flags);
      cmake.directory.postponed.push(() => enterDirectory(cmake, directory));
    }
  },
};

function mirroredFolder({ directory }: Interpreter, sourceFolder: Bytes): Bytes | undefined {
  if (!isInside(directory.sourceFolder, sourceFolder)) return undefined;
  return absolute(directory.binaryFolder, relative(directory.sourceFolder, sourceFolder));
}

const BINARY_FOLDERS: Slot<Set<Bytes>> = { create: () => new Set() };

function declareDirectory(cmake: Interpreter, source: Bytes, binary: Bytes, flags: readonly Bytes[]): Directory {
  const { model, origin } = cmake;
  const taken = model.state(BINARY_FOLDERS).add(model.root.binaryFolder);
  if (taken.has(binary)) {
    fail("duplicate-directory", `the binary folder for "${source}" is already in use`, {
      help: "add a folder only once, or give each use a binary folder of its own",
    });
  }
  taken.add(binary);
  const directory = new Directory(source, binary, cmake.directory, origin);
  for (const flag of flags) directory.properties.set(flag, "TRUE", origin);
  cmake.directory.children.push(directory);
  cmake.directory.installRules.push(directory);
  return directory;
}

// prettier-ignore
const INHERITED_BY_SUBDIRECTORIES = [
  ...INHERITED_FROM_DIRECTORY, "COMPILE_DEFINITIONS", "LINK_LIBRARIES", "LABELS", "INCLUDE_REGULAR_EXPRESSION",
  "IMPLICIT_DEPENDS_INCLUDE_TRANSFORM",
];

function enterDirectory(cmake: Interpreter, directory: Directory): void {
  const parent = cmake.directory;
  const perBuildType = parent.properties.names().filter((name) => name.startsWith("COMPILE_DEFINITIONS_"));
  for (const name of [...INHERITED_BY_SUBDIRECTORIES, ...perBuildType]) {
    directory.properties.inherit(name, parent.properties);
  }
  if (!directory.properties.has("SYSTEM")) directory.properties.inherit("SYSTEM", parent.properties);
  directory.definitions.push(...parent.definitions);
  for (const folder of parent.systemIncludes) directory.systemIncludes.add(folder);
  for (const [name, target] of parent.localTargets) directory.localTargets.set(name, target);
  cmake.model.directories.push(directory);
  if (isFile(cmake.host, `${directory.sourceFolder}/CMakeLists.txt`)) return cmake.runDirectory(directory);
  const problem = {
    id: "missing-directory",
    message: `the folder "${directory.sourceFolder}" has no CMakeLists.txt`,
    origin: directory.origin,
    help: "if it is a git submodule, run: git submodule update --init",
  };
  if (cmake.isNew(14)) fail(problem.id, problem.message, problem);
  cmake.diagnostics.warn(problem);
}
