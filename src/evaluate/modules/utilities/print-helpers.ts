import type { Bytes } from "../../../support/bytes.js";
import { badArguments, type Command, type Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { flatten, parseStrictly, printStatus } from "../authoring.js";

const KEYWORDS = {
  TARGETS: "list",
  SOURCES: "list",
  TESTS: "list",
  DIRECTORIES: "list",
  CACHE_ENTRIES: "list",
  PROPERTIES: "list",
} as const;

const SCOPES = [
  ["TARGETS", "TARGET"],
  ["SOURCES", "SOURCE"],
  ["TESTS", "TEST"],
  ["DIRECTORIES", "DIRECTORY"],
  ["CACHE_ENTRIES", "CACHE"],
] as const;

function describeItem(cmake: Interpreter, scope: Bytes, item: Bytes, properties: readonly Bytes[]): Bytes {
  if (scope === "TARGET" && !cmake.model.findTarget(item, cmake.directory)) return `\n No such TARGET "${item}" !\n\n`;
  const lines = properties.map((property) =>
    cmake.variables.inScope(() => {
      cmake.call("get_property", "value", scope, item, "PROPERTY", property);
      const value = cmake.variables.getNormal("value");
      return `   ${item}.${property} = ${value === undefined ? "<NOTFOUND>" : `"${value}"`}\n`;
    }),
  );
  return ` Properties for ${scope} ${item}:\n${lines.join("")}`;
}

const printProperties: Command = {
  name: "cmake_print_properties",
  keywords: KEYWORDS,
  run(call, cmake) {
    // What follows PROPERTIES is only names, of which SOURCES is one.
    const at = call.args.indexOf("PROPERTIES");
    if (at < 0) badArguments(call, "PROPERTIES is missing");
    const properties = flatten(call.args.slice(at + 1));
    const options = parseStrictly(call, KEYWORDS, call.args.slice(0, at));
    const [chosen, another] = SCOPES.filter(([keyword]) => options[keyword]);
    if (!chosen || another) return badArguments(call, `needs one of ${SCOPES.map(([keyword]) => keyword).join(", ")}`);
    const [keyword, scope] = chosen;
    printStatus(
      cmake,
      `\n${(options[keyword] ?? []).map((item) => describeItem(cmake, scope, item, properties)).join("")}`,
    );
  },
};

const printVariables: Command = {
  name: "cmake_print_variables",
  run({ args }, cmake) {
    const pairs = flatten(args).map((name) => `${name}="${cmake.variables.text(name)}"`);
    printStatus(cmake, pairs.join(" ; "));
  },
};

export const printHelpers: Module = { name: "CMakePrintHelpers", commands: [printProperties, printVariables] };
