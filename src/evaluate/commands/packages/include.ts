import type { Directory } from "../../../model/directory.js";
import type { Slot } from "../../../model/model.js";
import type { Bytes } from "../../../support/bytes.js";
import { getOrCreate } from "../../../support/collections.js";
import { fail } from "../../../support/diagnostics.js";
import { isDirectory } from "../../../support/host.js";
import { parseKeywords } from "../../../support/keywords.js";
import { isAbsolute } from "../../../support/paths.js";
import { badArguments, type Call, type Command, expectArguments, rangeOfArgument } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { locateFile, locateModule, missingModuleHelp, runModule } from "../../modules/loader.js";

const INCLUDE_KEYWORDS = { OPTIONAL: "flag", RESULT_VARIABLE: "value", NO_POLICY_SCOPE: "flag" } as const;

export const include: Command = {
  name: "include",
  keywords: INCLUDE_KEYWORDS,
  run(call, cmake) {
    const [name, ...rest] = expectArguments(call, 1, 5);
    const options = parseKeywords(INCLUDE_KEYWORDS, rest);
    if (options.missingValues.length > 0) badArguments(call, "RESULT_VARIABLE needs a variable name");
    // CMake ignores an unknown word in second place only.
    const unknown = options.rest.find((word) => rest.lastIndexOf(word) > 0);
    if (unknown !== undefined) badArguments(call, `unknown argument "${unknown}"`, unknown);
    if (name === "") return cmake.warn("empty-include", "include() of an empty name does nothing");

    const located =
      (isAbsolute(name) ? undefined : locateModule(cmake, name)) ?? locateFile(cmake, cmake.sourcePath(name));
    if (located) runModule(cmake, located, { policyScope: !options.NO_POLICY_SCOPE && cmake.isNew(11) });
    else if (!options.OPTIONAL) reportMissing(cmake, call, name);
    if (options.RESULT_VARIABLE !== undefined)
      cmake.variables.set(options.RESULT_VARIABLE, located?.path ?? "NOTFOUND");
  },
};

function reportMissing(cmake: Interpreter, call: Call, name: Bytes): never {
  const range = rangeOfArgument(call, name);
  if (isDirectory(cmake.host, cmake.sourcePath(name)))
    fail("missing-file", `cannot include ${name}: it is a folder`, { range });
  if (/[/.]/.test(name)) fail("missing-file", `cannot include ${name}: no such file`, { range });
  return fail("unknown-module", `there is no module named ${name}`, { range, help: missingModuleHelp(cmake, name) });
}

/** For each guarded file, the directories that have run it. */
const GUARDS: Slot<Map<Bytes, Set<Directory>>> = { create: () => new Map() };

export const includeGuard: Command = {
  name: "include_guard",
  keywords: { DIRECTORY: "flag", GLOBAL: "flag" },
  run(call, cmake) {
    const [scope] = expectArguments(call, 0, 1);
    if (scope !== undefined && scope !== "DIRECTORY" && scope !== "GLOBAL") {
      badArguments(call, `the scope must be DIRECTORY or GLOBAL, not "${scope}"`, scope);
    }
    const file = cmake.variables.text("CMAKE_CURRENT_LIST_FILE");
    const ranBefore =
      scope === undefined
        ? passVariableGuard(cmake, file)
        : passDirectoryGuard(cmake, file, scope === "GLOBAL" ? cmake.model.root : cmake.directory);
    if (ranBefore) cmake.jump = { kind: "return", propagate: [] };
  },
};

function passVariableGuard({ variables }: Interpreter, file: Bytes): boolean {
  const guard = `__include_guard ${file}`;
  const ranBefore = variables.getNormal(guard) !== undefined;
  variables.set(guard, "TRUE");
  return ranBefore;
}

function passDirectoryGuard(cmake: Interpreter, file: Bytes, directory: Directory): boolean {
  const directories = getOrCreate(cmake.model.state(GUARDS), file, () => new Set());
  for (let at: Directory | undefined = directory; at; at = at.parent) if (directories.has(at)) return true;
  directories.add(directory);
  return false;
}
