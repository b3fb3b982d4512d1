import type { Bytes } from "../../../support/bytes.js";
import { isFile } from "../../../support/host.js";
import { parseKeywords } from "../../../support/keywords.js";
import { dirname } from "../../../support/paths.js";
import { badArguments, type Command, expectArguments, type Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { flatten, isTrue, setAll, truth } from "../authoring.js";
import { find, importTarget, resultOf } from "./finding.js";
import { findProgramPackage } from "./programs.js";

const KEYWORDS = {
  ALL: "flag",
  USE_STAMP_FILE: "flag",
  WORKING_DIRECTORY: "value",
  COMMENT: "value",
  CONFIG_FILE: "value",
} as const;

/** The DOXYGEN_ variables that are not settings of a Doxyfile. */
const NOT_SETTINGS = /^(FOUND|VERSION|VERBATIM_VARS|SKIP_DOT|(\w+_)?EXECUTABLE|DOT_FOUND)$/;

function doxyfile(cmake: Interpreter, inputs: readonly Bytes[]): Bytes {
  const { variables } = cmake;
  const settings = new Map<Bytes, readonly Bytes[]>([
    ["PROJECT_NAME", [variables.text("PROJECT_NAME")]],
    ["PROJECT_NUMBER", [variables.text("PROJECT_VERSION")]],
    ["PROJECT_BRIEF", [variables.text("PROJECT_DESCRIPTION")]],
    ["RECURSIVE", ["YES"]],
    ["GENERATE_LATEX", ["NO"]],
    ["HAVE_DOT", [variables.text("DOXYGEN_DOT_FOUND")]],
  ]);
  for (const name of [...variables.cache.keys(), ...variables.names()]
    .filter((name) => name.startsWith("DOXYGEN_"))
    .sort()) {
    const setting = name.slice("DOXYGEN_".length);
    if (!NOT_SETTINGS.test(setting) && setting !== "DOT_PATH") settings.set(setting, variables.list(name));
  }
  settings.set("OUTPUT_DIRECTORY", [cmake.binaryPath(variables.text("DOXYGEN_OUTPUT_DIRECTORY"))]);
  settings.set("EXCLUDE_PATTERNS", [
    ...(settings.get("EXCLUDE_PATTERNS") ?? []),
    "*/.git/*",
    "*/CMakeFiles/*",
    "CMakeLists.txt",
  ]);
  settings.set("INPUT", inputs);
  const verbatim = variables.list("DOXYGEN_VERBATIM_VARS");
  const lines = [...settings].map(([name, words]) => {
    const quoted = verbatim.includes(`DOXYGEN_${name}`)
      ? words
      : words.map((word) => (/[ #/]/.test(word) ? `"${word}"` : word));
    return `${name} = ${quoted.join(" ")}\n`;
  });
  return lines.join("");
}

const addDocs: Command = {
  name: "doxygen_add_docs",
  keywords: KEYWORDS,
  run(call, cmake) {
    const [name, ...args] = expectArguments(call, 1);
    const options = parseKeywords(KEYWORDS, flatten(args));
    const program = resultOf(cmake, "DOXYGEN_EXECUTABLE") ?? badArguments(call, "doxygen was not found");
    const config = options.CONFIG_FILE ?? cmake.binaryPath(`Doxyfile.${name}`);
    if (options.CONFIG_FILE === undefined) cmake.call("file", "WRITE", config, doxyfile(cmake, options.rest));
    const folder = cmake.sourcePath(options.WORKING_DIRECTORY ?? ".");
    const output = cmake.binaryPath(cmake.variables.text("DOXYGEN_OUTPUT_DIRECTORY"));
    const comment = options.COMMENT ?? `Generating the documentation of ${name}`;
    const recipe = [
      "COMMAND",
      "mkdir",
      "-p",
      output,
      "COMMAND",
      program,
      config,
      "WORKING_DIRECTORY",
      folder,
      "COMMENT",
      comment,
      "VERBATIM",
    ];
    const all = options.ALL ? ["ALL"] : [];
    if (!options.USE_STAMP_FILE) return cmake.call("add_custom_target", name, ...all, ...recipe, "DEPENDS", config);
    const stamp = cmake.binaryPath(`${name}.stamp`);
    const files = options.rest.map((input) => cmake.sourcePath(input)).filter((path) => isFile(cmake.host, path));
    cmake.call(
      "add_custom_command",
      "OUTPUT",
      stamp,
      ...recipe,
      "COMMAND",
      "touch",
      stamp,
      "DEPENDS",
      config,
      ...files,
    );
    cmake.call("add_custom_target", name, ...all, "DEPENDS", stamp);
  },
};

export const doxygen: Module = {
  name: "FindDoxygen",
  commands: [addDocs],
  run(cmake) {
    const asked = cmake.variables.list("Doxygen_FIND_COMPONENTS");
    const components = asked.length > 0 || isTrue(cmake, "DOXYGEN_SKIP_DOT") ? asked : ["dot"];
    for (const name of ["doxygen", ...components]) {
      const variable = name === "doxygen" ? "DOXYGEN_EXECUTABLE" : `DOXYGEN_${name.toUpperCase()}_EXECUTABLE`;
      const program = find(cmake, "program", variable, [name]);
      cmake.variables.set(`Doxygen_${name}_FOUND`, truth(program !== undefined));
      if (program) importTarget(cmake, `Doxygen::${name}`, "EXECUTABLE", { IMPORTED_LOCATION: program });
    }
    const found = findProgramPackage(cmake, {
      name: "Doxygen",
      programs: ["doxygen"],
      versionVariable: "DOXYGEN_VERSION",
      hasComponents: true,
    });
    const dot = resultOf(cmake, "DOXYGEN_DOT_EXECUTABLE");
    // These go straight into Doxyfiles, which know only YES and NO.
    setAll(cmake, {
      DOXYGEN_FOUND: found ? "YES" : "NO",
      DOXYGEN_DOT_FOUND: dot ? "YES" : "NO",
      DOXYGEN_DOT_PATH: dot && dirname(dot),
    });
    setAll(cmake, {
      DOXYGEN: cmake.variables.get("DOXYGEN_EXECUTABLE"),
      DOT: cmake.variables.get("DOXYGEN_DOT_EXECUTABLE"),
    });
  },
};
