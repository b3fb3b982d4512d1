// From the scope and names in a property command to the owners of the property.
import type { Directory } from "../../../model/directory.js";
import type { Slot } from "../../../model/model.js";
import { Properties } from "../../../model/properties.js";
import type { Bytes } from "../../../support/bytes.js";
import { getOrCreate, unique, uniqueBy } from "../../../support/collections.js";
import { parseKeywords } from "../../../support/keywords.js";
import { badArguments, type Call } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { requireTarget, requireTargetOrAlias } from "./find-target.js";
import {
  cacheOwner,
  directoryOwner,
  globalOwner,
  type PropertyOwner,
  sourceOwner,
  storedOwner,
  targetOwner,
} from "./property-owners.js";

/** Only CPack reads the properties of installed files. */
const INSTALLED_FILES: Slot<Map<Bytes, Properties>> = { create: () => new Map() };

export const SOURCE_SCOPE_KEYWORDS = { DIRECTORY: "list", TARGET_DIRECTORY: "list" } as const;

/** `args` are the words between the scope and PROPERTY. */
export function ownersOf(call: Call, cmake: Interpreter, scope: Bytes, args: readonly Bytes[]): PropertyOwner[] {
  const isReading = call.origin.command.startsWith("get_");
  switch (scope) {
    case "GLOBAL":
      if (args.length > 0) badArguments(call, "GLOBAL takes no name", args[0]);
      return [globalOwner(cmake)];
    case "DIRECTORY":
      if (args.length > 1) badArguments(call, "DIRECTORY takes at most one name", args[1]);
      return [directoryOwner(cmake, requireDirectory(call, cmake, args[0]))];
    case "TARGET":
      return unique(args).map((name) =>
        targetOwner(cmake, (isReading ? requireTargetOrAlias : requireTarget)(call, cmake, name), name),
      );
    case "SOURCE":
      return uniqueBy(sourcesOf(call, cmake, args), ({ directory, file }) => `${directory.binaryFolder}\0${file}`).map(
        ({ directory, file }) => sourceOwner(cmake, directory, file),
      );
    case "TEST":
      return testsOf(call, cmake, args).map(
        ({ name, owner }) => owner ?? badArguments(call, `no test is named "${name}"`, name),
      );
    case "FILE_SET": {
      const { rest, TARGET = badArguments(call, "FILE_SET needs a TARGET", scope) } = parseKeywords(
        { TARGET: "value" },
        args,
      );
      const { fileSets, directory } = requireTargetOrAlias(call, cmake, TARGET);
      return rest
        .map((name) => fileSets.get(name) ?? badArguments(call, `"${TARGET}" has no file set "${name}"`, name))
        .map(({ properties }) => storedOwner(cmake, scope, properties, directory));
    }
    case "CACHE":
      return unique(args).flatMap((name) => {
        const entry = cmake.model.cache.get(name);
        if (!entry && !isReading) badArguments(call, `there is no cache entry "${name}"`, name);
        return entry ? [cacheOwner(cmake, name, entry)] : [];
      });
    case "INSTALL":
      return unique(args).map((name) => {
        const stored = getOrCreate(cmake.model.state(INSTALLED_FILES), name, () => new Properties());
        return storedOwner(cmake, scope, stored, cmake.directory);
      });
    default:
      return badArguments(call, `"${scope}" is not a scope of properties`, scope);
  }
}

/** A directory by its source or binary folder; the current one when there is no name. */
export function requireDirectory(call: Call, cmake: Interpreter, name: Bytes | undefined): Directory {
  const folder = cmake.sourcePath(name ?? "");
  if (folder === cmake.directory.sourceFolder) return cmake.directory;
  return (
    cmake.model.directories.findLast((at) => at.sourceFolder === folder || at.binaryFolder === folder) ??
    badArguments(call, `the directory "${name}" has not been added`, name)
  );
}

export function sourcesOf(
  call: Call,
  cmake: Interpreter,
  args: readonly Bytes[],
): { directory: Directory; file: Bytes }[] {
  const { rest: files, DIRECTORY, TARGET_DIRECTORY } = parseKeywords(SOURCE_SCOPE_KEYWORDS, args);
  if (!DIRECTORY && !TARGET_DIRECTORY) return files.map((file) => ({ directory: cmake.directory, file }));
  const directories = unique([
    ...(DIRECTORY ?? []).map((name) => requireDirectory(call, cmake, name)),
    ...(TARGET_DIRECTORY ?? []).map((name) => requireTargetOrAlias(call, cmake, name).directory),
  ]);
  if (directories.length === 0) badArguments(call, "DIRECTORY and TARGET_DIRECTORY need a name");
  return directories.flatMap((directory) => files.map((file) => ({ directory, file: cmake.sourcePath(file) })));
}

export function testsOf(
  call: Call,
  cmake: Interpreter,
  args: readonly Bytes[],
): { name: Bytes; owner?: PropertyOwner }[] {
  const { rest: names, DIRECTORY } = parseKeywords({ DIRECTORY: "value" }, args);
  const directory = requireDirectory(call, cmake, DIRECTORY);
  return unique(names).map((name) => {
    // From the end, because a test's properties are mostly set right after it is added.
    const test = directory.tests.findLast((candidate) => candidate.name === name);
    return { name, owner: test && storedOwner(cmake, "TEST", test.properties, directory) };
  });
}
