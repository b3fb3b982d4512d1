import type { Slot } from "../../../model/model.js";
import type { BuildEvent, CustomCommand } from "../../../model/rules.js";
import type { Target } from "../../../model/target.js";
import type { Bytes } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { type KeywordSchema, type ParsedKeywords, parseKeywords } from "../../../support/keywords.js";
import { lineOf } from "../../../support/source.js";
import { badArguments, type Call, type Command, expectArguments } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { declareCommand, declareOutputs, outputPath, RECIPE_KEYWORDS } from "./custom-command.js";

const KEYWORDS = {
  OUTPUT: "list",
  TARGET: "value",
  PRE_BUILD: "flag",
  PRE_LINK: "flag",
  POST_BUILD: "flag",
  ...RECIPE_KEYWORDS,
  MAIN_DEPENDENCY: "value",
  IMPLICIT_DEPENDS: "list",
  DEPFILE: "value",
  APPEND: "flag",
  CODEGEN: "flag",
  DEPENDS_EXPLICIT_ONLY: "flag",
  ARGS: "flag",
  SOURCE: "value",
  OUTPUTS: "list",
} as const;

type Arguments = ParsedKeywords<typeof KEYWORDS>;

const EVENTS = ["PRE_BUILD", "PRE_LINK", "POST_BUILD"] as const;

/** What each form refuses under CMP0175, and ignores before it. */
// prettier-ignore
const FOREIGN_KEYWORDS = {
  OUTPUT: EVENTS,
  APPEND: [
    ...EVENTS, "BYPRODUCTS", "COMMAND_EXPAND_LISTS", "DEPENDS_EXPLICIT_ONLY", "DEPFILE", "JOB_POOL",
    "JOB_SERVER_AWARE", "USES_TERMINAL", "VERBATIM",
  ],
  TARGET: [
    "DEPENDS", "DEPENDS_EXPLICIT_ONLY", "DEPFILE", "IMPLICIT_DEPENDS", "MAIN_DEPENDENCY", "JOB_POOL",
    "JOB_SERVER_AWARE",
  ],
};

/** By binary folder and first output, as written. */
const COMMANDS_BY_OUTPUT: Slot<Map<Bytes, CustomCommand>> = { create: () => new Map() };

export const addCustomCommand: Command = {
  name: "add_custom_command",
  needsProject: true,
  keywords: KEYWORDS,
  run(call, cmake) {
    expectArguments(call, 3);
    const args = readArguments(call, cmake);
    const outputs = args.OUTPUT ?? [];
    if (args.TARGET === undefined && outputs.length === 0) badArguments(call, "needs an OUTPUT or a TARGET");
    if (args.TARGET !== undefined && outputs.length > 0) badArguments(call, "takes OUTPUT or TARGET, not both");
    if (args.APPEND && outputs.length === 0) badArguments(call, "APPEND needs an OUTPUT", "APPEND");
    if (args.DEPFILE && args.IMPLICIT_DEPENDS) badArguments(call, "takes DEPFILE or IMPLICIT_DEPENDS, not both");
    if (args.CODEGEN && (!cmake.isNew(171) || args.APPEND || args.TARGET !== undefined)) {
      badArguments(call, "CODEGEN needs policy CMP0171, and only goes with the first call for an OUTPUT", "CODEGEN");
    }
    if (cmake.isNew(175)) checkStrictly(call, args);

    if (args.SOURCE !== undefined) addSourceCommand(call, cmake, args);
    else if (args.TARGET !== undefined) addBuildEvent(call, cmake, args);
    else if (args.APPEND) appendToCommand(call, cmake, args);
    else addOutputCommand(call, cmake, args);
  },
};

/** Here a flag does not end the list that it stands in, and of several values the last one counts. */
function readArguments(call: Call, cmake: Interpreter): Arguments {
  const schema: KeywordSchema = KEYWORDS;
  const flags: Bytes[] = [];
  const others: Bytes[] = [];
  let keyword: Bytes | undefined;
  for (const arg of call.args) {
    const kind = Object.hasOwn(schema, arg) ? schema[arg] : undefined;
    if (kind === "flag") flags.push(arg);
    else if (kind !== undefined) others.push((keyword = arg));
    else if (keyword === undefined) badArguments(call, `unexpected argument "${arg}"`, arg);
    else if (schema[keyword] !== "value" || others.at(-1) === keyword) others.push(arg);
    else if (keyword === "COMMENT" && cmake.isNew(175)) badArguments(call, "COMMENT takes one value", arg);
    else others.push(keyword, arg);
  }
  return parseKeywords(KEYWORDS, [...flags, ...others]);
}

function checkStrictly(call: Call, args: Arguments): void {
  const form = args.TARGET !== undefined ? "TARGET" : args.APPEND ? "APPEND" : "OUTPUT";
  const foreign = FOREIGN_KEYWORDS[form].find((keyword) => call.args.includes(keyword));
  if (foreign) badArguments(call, `${foreign} cannot be used with ${form}`, foreign);
  const [missing] = args.missingValues;
  if (missing) badArguments(call, `${missing} needs a value`, missing);
  if (form !== "TARGET") return;
  if (EVENTS.filter((event) => args[event]).length !== 1) badArguments(call, `needs one of ${EVENTS.join(", ")}`);
  if (!args.COMMAND) badArguments(call, "needs a COMMAND");
}

function addOutputCommand(call: Call, cmake: Interpreter, args: Arguments): void {
  const command: CustomCommand = {
    ...declareCommand(call, cmake, args),
    outputs: declareOutputs(call, cmake, args.OUTPUT ?? []),
    mainDependency: args.MAIN_DEPENDENCY || undefined,
    implicitDepends: implicitDependsOf(call, cmake, args),
    depfile: args.DEPFILE,
    codegen: args.CODEGEN,
    dependsExplicitOnly:
      args.DEPENDS_EXPLICIT_ONLY || cmake.variables.isOn("CMAKE_ADD_CUSTOM_COMMAND_DEPENDS_EXPLICIT_ONLY"),
  };
  const known = cmake.model.state(COMMANDS_BY_OUTPUT);
  const [first = ""] = command.outputs;
  const key = `${cmake.directory.binaryFolder}\0${first}`;
  const earlier = known.get(key);
  if (earlier && earlier.mainDependency === command.mainDependency) {
    if (JSON.stringify(earlier.commandLines) === JSON.stringify(command.commandLines)) return;
    fail("duplicate-output", `another custom command already makes ${first}`, {
      notes: [`the other one is at ${earlier.origin.range.file.path}:${lineOf(earlier.origin.range)}`],
      help: "remove one of them, or give the second APPEND",
    });
  }
  known.set(key, command);
  cmake.directory.customCommands.push(command);
}

function implicitDependsOf(call: Call, cmake: Interpreter, { IMPLICIT_DEPENDS: pairs = [] }: Arguments): Bytes[] {
  if (pairs.length % 2 === 1) badArguments(call, "IMPLICIT_DEPENDS takes pairs of a language and a file");
  return pairs.filter((_, index) => index % 2 === 1).map((file) => cmake.sourcePath(file));
}

/** Joined to its command when resolving, since either may spell the output with a generator expression. */
function appendToCommand(call: Call, cmake: Interpreter, args: Arguments): void {
  cmake.directory.customCommands.push({
    ...declareCommand(call, cmake, { ...args, BYPRODUCTS: [] }),
    outputs: (args.OUTPUT ?? []).slice(0, 1).map((name) => outputPath(cmake, name)),
    implicitDepends: implicitDependsOf(call, cmake, args),
    appends: true,
  });
}

function addBuildEvent(call: Call, cmake: Interpreter, args: Arguments): void {
  const target = ownTarget(call, cmake, args.TARGET ?? "");
  const when = call.args.findLast((arg): arg is BuildEvent["when"] => EVENTS.some((event) => event === arg));
  if (!target) return;
  if (target.type === "OBJECT_LIBRARY" || target.type === "INTERFACE_LIBRARY") {
    badArguments(call, `"${target.name}" is not linked, so it has no build events`, target.name);
  }
  // CMake takes DEPENDS here and ignores it, so projects get away with naming files that do not exist.
  const command = declareCommand(call, cmake, { ...args, DEPENDS: undefined });
  target.buildEvents.push({ when: when ?? "POST_BUILD", command });
}

function ownTarget(call: Call, cmake: Interpreter, name: Bytes): Target | undefined {
  const target = cmake.model.findTarget(name, cmake.directory);
  if (target && !target.imported && target.directory === cmake.directory) return target;
  const message = `no target "${name}" has been declared in this directory`;
  if (cmake.isNew(40)) badArguments(call, message, name);
  cmake.warn("bad-arguments", `add_custom_command: ${message}, so the command never runs`);
  return undefined;
}

/** The signature that CMP0050 retired: SOURCE file TARGET name OUTPUTS files. */
function addSourceCommand(call: Call, cmake: Interpreter, args: Arguments): void {
  if (cmake.isNew(50)) badArguments(call, "the SOURCE signature is no longer supported; use OUTPUT", "SOURCE");
  if (args.SOURCE === args.TARGET) return addBuildEvent(call, cmake, args);
  const target = ownTarget(call, cmake, args.TARGET ?? "");
  const outputs = (args.OUTPUTS ?? []).map((name) => outputPath(cmake, name));
  if (outputs.length === 0) return;
  addOutputCommand(call, cmake, { ...args, OUTPUT: outputs, DEPENDS: [...(args.DEPENDS ?? []), args.SOURCE ?? ""] });
  target?.utilityCommand?.depends.push(...outputs);
  if (!target?.utilityCommand) target?.properties.append("SOURCES", outputs.join(";"), call.origin);
}
