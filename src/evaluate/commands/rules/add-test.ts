import type { Slot } from "../../../model/model.js";
import { Properties } from "../../../model/properties.js";
import type { Test } from "../../../model/rules.js";
import type { Bytes } from "../../../support/bytes.js";
import { parseKeywords } from "../../../support/keywords.js";
import { badArguments, type Call, type Command, expectArguments } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";

const KEYWORDS = {
  COMMAND: "lists",
  CONFIGURATIONS: "list",
  WORKING_DIRECTORY: "value",
  COMMAND_EXPAND_LISTS: "flag",
} as const;

/** By binary folder and name. */
const TESTS_BY_NAME: Slot<Map<Bytes, Test>> = { create: () => new Map() };

export const enableTesting: Command = {
  name: "enable_testing",
  needsProject: true,
  run: (_call, cmake) => cmake.variables.set("CMAKE_TESTING_ENABLED", "1"),
};

export const addTest: Command = {
  name: "add_test",
  needsProject: true,
  keywords: { NAME: "value", ...KEYWORDS },
  run(call, cmake) {
    const test = call.args[0] === "NAME" ? namedTest(call, cmake) : oldStyleTest(call, cmake);
    const known = cmake.model.state(TESTS_BY_NAME);
    const key = `${cmake.directory.binaryFolder}\0${test.name}`;
    const earlier = known.get(key);
    if (!earlier) {
      known.set(key, test);
      cmake.directory.tests.push(test);
    } else if (earlier.isOldStyle && test.isOldStyle) earlier.command = test.command;
    else badArguments(call, `this directory already has a test "${test.name}"`, test.name);
  },
};

function oldStyleTest(call: Call, cmake: Interpreter): Test {
  const [name, ...command] = expectArguments(call, 2);
  return {
    name,
    command,
    isOldStyle: true,
    configurations: [],
    expandLists: false,
    properties: new Properties(),
    policies: cmake.policyStack.current,
    origin: call.origin,
  };
}

function namedTest(call: Call, cmake: Interpreter): Test {
  const [, name, ...rest] = expectArguments(call, 2);
  const args = parseKeywords(KEYWORDS, rest);
  const [command = [], second] = args.COMMAND ?? [];
  if (args.rest[0] !== undefined) badArguments(call, `unexpected argument "${args.rest[0]}"`, args.rest[0]);
  if (second) badArguments(call, "takes only one COMMAND");
  if (name === "" || command.length === 0) badArguments(call, "needs a NAME and a COMMAND");
  const properties = new Properties();
  if (args.WORKING_DIRECTORY) properties.set("WORKING_DIRECTORY", args.WORKING_DIRECTORY, call.origin);
  return {
    name,
    command,
    isOldStyle: false,
    configurations: args.CONFIGURATIONS ?? [],
    expandLists: args.COMMAND_EXPAND_LISTS,
    properties,
    policies: cmake.policyStack.current,
    origin: call.origin,
  };
}
