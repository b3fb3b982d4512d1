// FindBISON and FindFLEX, with the commands that make rules for them.
import type { Bytes } from "../../../support/bytes.js";
import { parseKeywords } from "../../../support/keywords.js";
import { absolute, basename, extension } from "../../../support/paths.js";
import { splitShellWords } from "../../../support/shell-words.js";
import { badArguments, type Command, expectArguments, type Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { flatten, setAll } from "../authoring.js";
import { find } from "./finding.js";
import { findProgramPackage } from "./programs.js";

const FLEX_KEYWORDS = { DEFINES_FILE: "value", OPTIONS: "list", COMPILE_FLAGS: "value" } as const;
const BISON_KEYWORDS = { ...FLEX_KEYWORDS, VERBOSE: "list", REPORT_FILE: "value" } as const;

interface Generation {
  readonly input: Bytes;
  readonly outputs: readonly Bytes[];
  readonly options: readonly Bytes[];
  readonly folder: Bytes;
}

function optionsOf(parsed: { OPTIONS?: Bytes[]; COMPILE_FLAGS?: Bytes }): Bytes[] {
  return [...splitShellWords(parsed.COMPILE_FLAGS ?? ""), ...(parsed.OPTIONS ?? [])];
}

/** `policy` moved the tool from the source folder to the binary folder. */
function workingFolder(cmake: Interpreter, policy: number): Bytes {
  return cmake.isNew(policy) ? cmake.directory.binaryFolder : cmake.directory.sourceFolder;
}

function addRule(cmake: Interpreter, tool: Bytes, name: Bytes, { input, outputs, options, folder }: Generation): void {
  const source = cmake.sourcePath(input);
  const [output = ""] = outputs;
  const command = [cmake.variables.text(`${tool}_EXECUTABLE`), ...options, "-o", output, source];
  cmake.call(
    "add_custom_command",
    "OUTPUT",
    ...outputs,
    "COMMAND",
    ...command,
    "DEPENDS",
    source,
    "WORKING_DIRECTORY",
    folder,
    "VERBATIM",
  );
  setAll(cmake, {
    [`${tool}_${name}_DEFINED`]: "TRUE",
    [`${tool}_${name}_INPUT`]: input,
    [`${tool}_${name}_OUTPUTS`]: outputs.join(";"),
    [`${tool}_${name}_OPTIONS`]: options.join(";"),
    [`${tool}_${name}_COMPILE_FLAGS`]: options.join(";"),
  });
}

const bisonTarget: Command = {
  name: "bison_target",
  keywords: BISON_KEYWORDS,
  run(call, cmake) {
    const [name, input, written, ...rest] = expectArguments(call, 3);
    const parsed = parseKeywords(BISON_KEYWORDS, flatten(rest));
    const folder = workingFolder(cmake, 88);
    const output = absolute(folder, written);
    const stem = output.slice(0, output.length - extension(output).length);
    const header = absolute(folder, parsed.DEFINES_FILE ?? stem + extension(output).replaceAll("c", "h"));
    const report =
      parsed.VERBOSE && absolute(folder, parsed.REPORT_FILE ?? parsed.VERBOSE[0] ?? `${basename(stem)}.output`);
    const options = [
      ...optionsOf(parsed),
      parsed.DEFINES_FILE === undefined ? "-d" : `--defines=${header}`,
      ...(report ? ["--verbose", `--report-file=${report}`] : []),
    ];
    addRule(cmake, "BISON", name, { input, outputs: [output, header, ...(report ? [report] : [])], options, folder });
    setAll(cmake, { [`BISON_${name}_OUTPUT_SOURCE`]: output, [`BISON_${name}_OUTPUT_HEADER`]: header });
  },
};

const flexTarget: Command = {
  name: "flex_target",
  keywords: FLEX_KEYWORDS,
  run(call, cmake) {
    const [name, input, written, ...rest] = expectArguments(call, 3);
    const parsed = parseKeywords(FLEX_KEYWORDS, flatten(rest));
    const folder = workingFolder(cmake, 98);
    const headers = parsed.DEFINES_FILE === undefined ? [] : [absolute(folder, parsed.DEFINES_FILE)];
    const options = [...optionsOf(parsed), ...headers.map((header) => `--header-file=${header}`)];
    addRule(cmake, "FLEX", name, { input, outputs: [absolute(folder, written), ...headers], options, folder });
    cmake.variables.set(`FLEX_${name}_OUTPUT_HEADER`, headers.join(";"));
  },
};

const addFlexBisonDependency: Command = {
  name: "add_flex_bison_dependency",
  run(call, cmake) {
    const [scanner, parser] = expectArguments(call, 2);
    const sources = cmake.variables.list(`FLEX_${scanner}_OUTPUTS`);
    if (sources.length === 0) badArguments(call, `there is no flex_target named ${scanner}`, scanner);
    const header =
      cmake.variables.get(`BISON_${parser}_OUTPUT_HEADER`) ??
      badArguments(call, `there is no bison_target named ${parser}`, parser);
    cmake.call("set_source_files_properties", ...sources, "PROPERTIES", "OBJECT_DEPENDS", header);
  },
};

export const bison: Module = {
  name: "FindBISON",
  commands: [bisonTarget],
  run: (cmake) => findProgramPackage(cmake, { name: "BISON", programs: ["bison"] }),
};

export const flex: Module = {
  name: "FindFLEX",
  commands: [flexTarget, addFlexBisonDependency],
  run(cmake) {
    find(cmake, "library", "FL_LIBRARY", ["fl"]);
    find(cmake, "path", "FLEX_INCLUDE_DIR", ["FlexLexer.h"]);
    setAll(cmake, {
      FLEX_LIBRARIES: cmake.variables.get("FL_LIBRARY"),
      FLEX_INCLUDE_DIRS: cmake.variables.get("FLEX_INCLUDE_DIR"),
    });
    findProgramPackage(cmake, { name: "FLEX", programs: ["flex"] });
  },
};
