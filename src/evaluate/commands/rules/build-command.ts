import { programPath } from "../../../model/programs.js";
import type { Bytes } from "../../../support/bytes.js";
import { parseKeywords } from "../../../support/keywords.js";
import { badArguments, type Command, expectArguments } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";

const KEYWORDS = { CONFIGURATION: "value", PARALLEL_LEVEL: "value", TARGET: "value", PROJECT_NAME: "value" } as const;

export const buildCommand: Command = {
  name: "build_command",
  needsProject: true,
  keywords: KEYWORDS,
  run(call, cmake) {
    const [variable, ...rest] = expectArguments(call, 1);
    if (rest.length === 1) {
      if (cmake.variables.get(variable) !== undefined) return;
      cmake.variables.setCache(variable, commandLine(cmake, {}), "STRING", "The command that builds the project.");
      return;
    }
    const args = parseKeywords(KEYWORDS, rest);
    const stray = args.rest[0] ?? args.missingValues[0];
    if (stray !== undefined) badArguments(call, `unexpected argument "${stray}"`, stray);
    cmake.variables.set(variable, commandLine(cmake, args));
  },
};

function commandLine(cmake: Interpreter, args: Partial<Record<keyof typeof KEYWORDS, Bytes>>): Bytes {
  const options = {
    config: args.CONFIGURATION || cmake.environment.get("CMAKE_CONFIG_TYPE") || "Release",
    parallel: args.PARALLEL_LEVEL,
    target: args.TARGET,
  };
  const given = Object.entries(options).flatMap(([name, value]) => (value ? [`--${name} "${value}"`] : []));
  const ignoreErrors = cmake.isNew(61) ? [] : ["-- -i"];
  return [programPath(cmake.session.options.scratch, "cmake"), "--build .", ...given, ...ignoreErrors].join(" ");
}
