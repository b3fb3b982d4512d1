// GoogleTest: declares the cases of a test program as tests.
import type { Bytes } from "../../../support/bytes.js";
import { parseKeywords } from "../../../support/keywords.js";
import { splitList } from "../../../support/values.js";
import { badArguments, type Call, type Command, expectArguments, type Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { flatten } from "../authoring.js";

const COMMON_KEYWORDS = {
  EXTRA_ARGS: "list",
  WORKING_DIRECTORY: "value",
  TEST_PREFIX: "value",
  TEST_SUFFIX: "value",
  TEST_LIST: "value",
} as const;

const ADD_KEYWORDS = { ...COMMON_KEYWORDS, TARGET: "value", SOURCES: "list", SKIP_DEPENDENCY: "flag" } as const;

const DISCOVER_KEYWORDS = {
  ...COMMON_KEYWORDS,
  TEST_FILTER: "value",
  NO_PRETTY_TYPES: "flag",
  NO_PRETTY_VALUES: "flag",
  PROPERTIES: "list",
  DISCOVERY_TIMEOUT: "value",
  XML_OUTPUT_DIR: "value",
  DISCOVERY_MODE: "value",
  DISCOVERY_EXTRA_ARGS: "list",
} as const;

const CASE = /\b(TYPED_TEST|TEST)(_[FP])?[ \t\r\n]*\([ \t\r\n]*(\w+)[ \t\r\n]*,[ \t\r\n]*(\w+)[ \t\r\n]*\)/g;

/** For each case in a source, the filter that selects it with all its instances. */
function filtersIn(source: Bytes): Bytes[] {
  return [...source.matchAll(CASE)].map(([, macro, variant, suite, name]) => {
    if (macro === "TYPED_TEST") return variant === "_P" ? `*/${suite}/*.${name}` : `${suite}/*.${name}`;
    return variant === "_P" ? `*/${suite}.${name}/*` : `${suite}.${name}`;
  });
}

/** The older form is gtest_add_tests(program arguments sources...). */
function withKeywords(call: Call): Bytes[] {
  const [first, extra = "", ...sources] = expectArguments(call, 1);
  if (Object.hasOwn(ADD_KEYWORDS, first)) return flatten(call.args);
  return flatten(["TARGET", first, "EXTRA_ARGS", extra, ...(sources.join() === "AUTO" ? [] : ["SOURCES", ...sources])]);
}

function addTest(
  cmake: Interpreter,
  name: Bytes,
  command: Bytes[],
  folder: Bytes | undefined,
  properties: Bytes[],
): void {
  cmake.call(
    "add_test",
    "NAME",
    name,
    ...(folder === undefined ? [] : ["WORKING_DIRECTORY", folder]),
    "COMMAND",
    ...command,
  );
  cmake.call("set_tests_properties", name, "PROPERTIES", ...properties);
}

const addTests: Command = {
  name: "gtest_add_tests",
  keywords: ADD_KEYWORDS,
  run(call, cmake) {
    const options = parseKeywords(ADD_KEYWORDS, withKeywords(call));
    const program = options.TARGET ?? badArguments(call, "TARGET is missing");
    const sources =
      options.SOURCES ?? splitList(cmake.model.findTarget(program, cmake.directory)?.properties.get("SOURCES"));
    const filters = new Set(
      sources.flatMap((source) => filtersIn(cmake.host.readFile(cmake.sourcePath(source)) ?? "")),
    );
    const names = [...filters].map((filter) => {
      const enabled = filter.replace(/(^|[./])DISABLED_/g, "$1");
      const name = (options.TEST_PREFIX ?? "") + enabled + (options.TEST_SUFFIX ?? "");
      const properties = enabled === filter ? ["SKIP_REGULAR_EXPRESSION", "\\[  SKIPPED \\]"] : ["DISABLED", "TRUE"];
      addTest(
        cmake,
        name,
        [program, `--gtest_filter=${filter}`, ...(options.EXTRA_ARGS ?? [])],
        options.WORKING_DIRECTORY,
        properties,
      );
      return name;
    });
    if (options.TEST_LIST) cmake.variables.set(options.TEST_LIST, names.join(";"));
  },
};

const discoverTests: Command = {
  name: "gtest_discover_tests",
  keywords: DISCOVER_KEYWORDS,
  run(call, cmake) {
    const [target, ...rest] = expectArguments(call, 1);
    const options = parseKeywords(DISCOVER_KEYWORDS, rest);
    const wanted = (options.TEST_PREFIX ?? "") + target + (options.TEST_SUFFIX ?? "");
    const taken = new Set(cmake.directory.tests.map((test) => test.name));
    let name = wanted;
    for (let count = 2; taken.has(name); count++) name = `${wanted}-${count}`;
    const command = [
      target,
      ...(options.TEST_FILTER ? [`--gtest_filter=${options.TEST_FILTER}`] : []),
      ...(options.XML_OUTPUT_DIR ? [`--gtest_output=xml:${options.XML_OUTPUT_DIR}/${name}.xml`] : []),
      ...flatten(options.EXTRA_ARGS ?? []),
    ];
    const pretty = [...(options.NO_PRETTY_TYPES ? [] : ["types"]), ...(options.NO_PRETTY_VALUES ? [] : ["values"])];
    // `make test` asks the program for its cases, and names them by these.
    const discovery = Object.entries({
      DISCOVERY: "gtest",
      DISCOVERY_PREFIX: options.TEST_PREFIX ?? "",
      DISCOVERY_SUFFIX: options.TEST_SUFFIX ?? "",
      DISCOVERY_PRETTY: pretty.join(";"),
    });
    addTest(cmake, name, command, options.WORKING_DIRECTORY, [...discovery.flat(), ...(options.PROPERTIES ?? [])]);
  },
};

export const googleTest: Module = { name: "GoogleTest", commands: [addTests, discoverTests] };
