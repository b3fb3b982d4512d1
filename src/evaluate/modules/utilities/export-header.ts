import { type Bytes, lowerCase, upperCase } from "../../../support/bytes.js";
import { makeCIdentifier } from "../../../support/values.js";
import { badArguments, type Command, expectArguments, type Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { parseStrictly } from "../authoring.js";

const KEYWORDS = {
  BASE_NAME: "value",
  EXPORT_FILE_NAME: "value",
  EXPORT_MACRO_NAME: "value",
  NO_EXPORT_MACRO_NAME: "value",
  DEPRECATED_MACRO_NAME: "value",
  DEFINE_NO_DEPRECATED: "flag",
  NO_DEPRECATED_MACRO_NAME: "value",
  STATIC_DEFINE: "value",
  PREFIX_NAME: "value",
  CUSTOM_CONTENT_FROM_VARIABLE: "value",
  INCLUDE_GUARD_NAME: "value",
} as const;

const LIBRARY_TYPES = /^(STATIC|SHARED|MODULE|OBJECT)_LIBRARY$/;

function defaultMacro(name: Bytes, value: Bytes): Bytes {
  return `#ifndef ${name}\n#  define ${name}${value === "" ? "" : ` ${value}`}\n#endif`;
}

/** Projects read the answers of the checks that CMake makes here. GCC and Clang need no asking. */
function noteAttributes({ variables, model }: Interpreter): void {
  const answers = {
    COMPILER_HAS_HIDDEN_VISIBILITY: "1",
    COMPILER_HAS_HIDDEN_INLINE_VISIBILITY: model.languages.has("CXX") ? "1" : "",
    COMPILER_HAS_DEPRECATED_ATTR: "1",
    COMPILER_HAS_DEPRECATED: "1",
  };
  for (const [name, value] of Object.entries(answers))
    if (variables.peek(name) === undefined) variables.setCache(name, value);
}

const generateExportHeader: Command = {
  name: "generate_export_header",
  keywords: KEYWORDS,
  run(call, cmake) {
    const [name, ...rest] = expectArguments(call, 1);
    const options = parseStrictly(call, KEYWORDS, rest);
    const target =
      cmake.model.findTarget(name, cmake.directory) ?? badArguments(call, `there is no target ${name}`, name);
    if (!LIBRARY_TYPES.test(target.type)) {
      return cmake.warn("not-a-library", `${name} is not a library, so it gets no export header`);
    }
    noteAttributes(cmake);
    const base = options.BASE_NAME ?? name;
    const macro = (given: Bytes | undefined, suffix: Bytes): Bytes =>
      makeCIdentifier((options.PREFIX_NAME ?? "") + (given ?? `${upperCase(base)}_${suffix}`));
    const exported = macro(options.EXPORT_MACRO_NAME, "EXPORT");
    const hidden = macro(options.NO_EXPORT_MACRO_NAME, "NO_EXPORT");
    const deprecated = macro(options.DEPRECATED_MACRO_NAME, "DEPRECATED");
    const guard = options.INCLUDE_GUARD_NAME ?? `${exported}_H`;
    const visibility = (kind: Bytes): Bytes =>
      target.type === "STATIC_LIBRARY" ? "" : `__attribute__((visibility("${kind}")))`;
    const custom = options.CUSTOM_CONTENT_FROM_VARIABLE && cmake.variables.text(options.CUSTOM_CONTENT_FROM_VARIABLE);
    const parts = [
      `#ifndef ${guard}\n#define ${guard}\n`,
      `#ifdef ${macro(options.STATIC_DEFINE, "STATIC_DEFINE")}\n#  define ${exported}\n#  define ${hidden}\n#endif`,
      defaultMacro(exported, visibility("default")),
      defaultMacro(hidden, visibility("hidden")),
      defaultMacro(deprecated, "__attribute__((__deprecated__))"),
      defaultMacro(`${deprecated}_EXPORT`, `${exported} ${deprecated}`),
      defaultMacro(`${deprecated}_NO_EXPORT`, `${hidden} ${deprecated}`),
      options.DEFINE_NO_DEPRECATED && defaultMacro(macro(options.NO_DEPRECATED_MACRO_NAME, "NO_DEPRECATED"), ""),
      custom,
      "\n#endif\n",
    ];
    const path = cmake.binaryPath(options.EXPORT_FILE_NAME ?? `${lowerCase(base)}_export.h`);
    cmake.call("file", "WRITE", path, parts.filter(Boolean).join("\n"));
  },
};

const addCompilerExportFlags: Command = {
  name: "add_compiler_export_flags",
  run({ args: [result] }, cmake) {
    const { variables } = cmake;
    noteAttributes(cmake);
    const flags = "-fvisibility=hidden -fvisibility-inlines-hidden";
    if (result === undefined) variables.set("CMAKE_CXX_FLAGS", `${variables.text("CMAKE_CXX_FLAGS")} ${flags}`);
    else variables.set(result, flags);
  },
};

export const exportHeader: Module = {
  name: "GenerateExportHeader",
  // Projects rely on getting these checks with it.
  includes: ["CheckCompilerFlag", "CheckSourceCompiles", "CheckCCompilerFlag", "CheckCXXCompilerFlag"],
  commands: [generateExportHeader, addCompilerExportFlags],
};
