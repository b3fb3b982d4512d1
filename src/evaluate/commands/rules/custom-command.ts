// What add_custom_command and add_custom_target have in common.
import type { CustomCommand } from "../../../model/rules.js";
import { markGenerated } from "../../../model/sources.js";
import type { Bytes } from "../../../support/bytes.js";
import { isOn } from "../../../support/values.js";
import { hasGenex } from "../../../syntax/parse-genex.js";
import { badArguments, type Call } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";

export const RECIPE_KEYWORDS = {
  COMMAND: "lists",
  DEPENDS: "list",
  BYPRODUCTS: "list",
  WORKING_DIRECTORY: "value",
  COMMENT: "value",
  JOB_POOL: "value",
  JOB_SERVER_AWARE: "value",
  VERBATIM: "flag",
  USES_TERMINAL: "flag",
  COMMAND_EXPAND_LISTS: "flag",
} as const;

export interface RecipeArguments {
  readonly COMMAND?: Bytes[][];
  readonly DEPENDS?: Bytes[];
  readonly BYPRODUCTS?: Bytes[];
  readonly WORKING_DIRECTORY?: Bytes;
  readonly COMMENT?: Bytes;
  readonly JOB_POOL?: Bytes;
  readonly JOB_SERVER_AWARE?: Bytes;
  readonly VERBATIM: boolean;
  readonly USES_TERMINAL: boolean;
  readonly COMMAND_EXPAND_LISTS: boolean;
}

export function declareCommand(call: Call, cmake: Interpreter, args: RecipeArguments): CustomCommand {
  if (args.USES_TERMINAL && args.JOB_POOL) badArguments(call, "JOB_POOL cannot go with USES_TERMINAL", "JOB_POOL");
  return {
    outputs: [],
    byproducts: declareOutputs(call, cmake, args.BYPRODUCTS ?? []),
    depends: args.DEPENDS ?? [],
    implicitDepends: [],
    commandLines: commandLinesOf(call, args),
    workingDirectory: args.WORKING_DIRECTORY,
    comment: args.COMMENT,
    verbatim: args.VERBATIM,
    expandLists: args.COMMAND_EXPAND_LISTS,
    jobServerAware: isOn(args.JOB_SERVER_AWARE),
    policies: cmake.policyStack.current,
    origin: call.origin,
  };
}

function commandLinesOf(call: Call, args: RecipeArguments): Bytes[][] {
  const lines = (args.COMMAND ?? []).filter((line) => line.length > 0);
  const quoted = lines.find(([program]) => program?.startsWith('"'))?.[0];
  if (quoted !== undefined) badArguments(call, `the program's name holds literal quotes: ${quoted}`, quoted);
  return lines;
}

export function outputPath(cmake: Interpreter, name: Bytes): Bytes {
  if (!hasGenex(name)) return cmake.binaryPath(name);
  return name.startsWith("$<") || name.startsWith("/") ? name : `${cmake.directory.binaryFolder}/${name}`;
}

/** The paths of files that a command makes, which become GENERATED sources. */
export function declareOutputs(call: Call, cmake: Interpreter, names: readonly Bytes[]): Bytes[] {
  return names.map((name) => {
    const path = outputPath(cmake, name);
    if (hasGenex(path)) return path;
    if (/[<>]/.test(name)) badArguments(call, `the name of an output may not hold < or >: ${name}`, name);
    markGenerated(cmake.model, cmake.directory, path, call.origin);
    return path;
  });
}
