// CMakePushCheckState.
import type { Command, Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";

const STATE = [
  ...["FLAGS", "DEFINITIONS", "INCLUDES", "LINK_OPTIONS", "LIBRARIES", "LINK_DIRECTORIES", "QUIET"].map(
    (name) => `CMAKE_REQUIRED_${name}`,
  ),
  "CMAKE_EXTRA_INCLUDE_FILES",
];

/** The stack lives in variables, so that a push without its pop ends with the function or directory. */
const DEPTH = "_CHECK_STATE_DEPTH";

function depthOf({ variables }: Interpreter): number {
  return Number(variables.peek(DEPTH) ?? 0);
}

const reset: Command = {
  name: "cmake_reset_check_state",
  run: (_, { variables }) => STATE.forEach((name) => variables.set(name, undefined)),
};

const push: Command = {
  name: "cmake_push_check_state",
  keywords: { RESET: "flag" },
  run(call, cmake) {
    const { variables } = cmake;
    const depth = depthOf(cmake) + 1;
    variables.set(DEPTH, `${depth}`);
    for (const name of STATE) variables.set(`_${name}_${depth}`, variables.peek(name) || undefined);
    if (call.args[0] === "RESET") reset.run(call, cmake);
  },
};

const pop: Command = {
  name: "cmake_pop_check_state",
  run(_, cmake) {
    const { variables } = cmake;
    const depth = depthOf(cmake);
    if (depth === 0) return;
    for (const name of STATE) variables.set(name, variables.peek(`_${name}_${depth}`));
    variables.set(DEPTH, `${depth - 1}`);
  },
};

export const checkState: Module = { name: "CMakePushCheckState", commands: [push, pop, reset] };
