import { expect, test } from "vitest";
import { validateGraph } from "../../../src/ir/validate.js";
import { type Problem, ProjectError } from "../../../src/support/diagnostics.js";
import { lineOf } from "../../../src/support/source.js";
import { evaluate } from "../../harness/evaluate.js";

/** Each finding as "severity id line"; the line counts within the case. */
function findingsOf(lines: string[]) {
  const describe = (severity: string, { id, origin }: Problem) =>
    `${severity} ${id} ${origin ? lineOf(origin.range) - 2 : "-"}`;
  try {
    const { graph, diagnostics } = evaluate({
      "CMakeLists.txt": ["cmake_minimum_required(VERSION 3.25)", "project(p C)", ...lines].join("\n"),
      "sub/CMakeLists.txt": "",
      "a.c": "",
      "a.h": "",
    });
    const ofGraph = validateGraph(graph()).map((problem) => describe("error", problem));
    return [...diagnostics.map((diagnostic) => describe(diagnostic.severity, diagnostic)), ...ofGraph];
  } catch (error) {
    if (error instanceof ProjectError) return [describe("error", error.problem)];
    throw error;
  }
}

const APP = "add_executable(app a.c)";

test.for<[string, ...string[]]>([
  ["error duplicate-target 2", APP, "add_library(app a.c)"],
  ["error bad-target-name 1", "add_library(a::b a.c)"],
  ["error unknown-target 1", "target_link_libraries(nobody m)"],
  ["error alias-target 3", APP, "add_executable(other ALIAS app)", "target_link_libraries(other m)"],
  ["error mixed-signatures 3", APP, "target_link_libraries(app m)", "target_link_libraries(app PRIVATE dl)"],
  ["error bad-arguments 2", "add_library(i INTERFACE)", "target_compile_options(i PUBLIC -g)"],
  ["error read-only-property 2", APP, "set_property(TARGET app PROPERTY TYPE other)"],
  ["error missing-directory 1", "add_subdirectory(absent)"],
  ["error duplicate-directory 2", "add_subdirectory(sub)", "add_subdirectory(sub)"],
  ["error missing-source 2", APP, "target_sources(app PRIVATE absent.c)"],
  ["error no-sources 1", "add_library(empty)"],
  ["error no-linker-language 1", "add_library(headers a.h)"],
  [
    "error unknown-target 2",
    "add_library(i INTERFACE)",
    "target_link_libraries(i INTERFACE a::b)",
    APP,
    "target_link_libraries(app i)",
  ],
  ["error unknown-target 2", APP, "add_dependencies(app absent)"],
  ["error not-found 2", APP, "target_link_libraries(app Z_LIBRARY-NOTFOUND)"],
  ["error relative-path 2", APP, "target_include_directories(app PRIVATE $<1:include>)"],
  ["error unknown-feature 2", APP, "target_compile_features(app PRIVATE c_magic)"],
  ["error unknown-standard 2", APP, "set_property(TARGET app PROPERTY C_STANDARD 12)"],
  ["error unknown-link-feature 2", APP, "target_link_libraries(app $<LINK_LIBRARY:MAGIC,m>)"],
  ["error missing-location 1", "add_library(i STATIC IMPORTED)", APP, "target_link_libraries(app i)"],
  ["error self-reference 1", APP, "set_property(TARGET app PROPERTY OUTPUT_NAME $<TARGET_FILE_NAME:app>)"],
  ["error unsupported-feature 2", 'string(APPEND CMAKE_C_COMPILE_OBJECT " && true")', APP],
  [
    "warning unsupported-feature 2",
    'string(APPEND CMAKE_C_COMPILE_OBJECT " && true")',
    "add_executable(app EXCLUDE_FROM_ALL a.c)",
  ],
  ["warning dropped-definition 2", APP, 'target_compile_definitions(app PRIVATE "F(x)=x")'],
  ["error duplicate-output 2", APP, "add_executable(twin a.c)", "set_property(TARGET twin PROPERTY OUTPUT_NAME app)"],
  [
    "error dependency-cycle 1",
    "add_library(a SHARED a.c)",
    "add_library(b SHARED a.c)",
    "target_link_libraries(a b)",
    "target_link_libraries(b a)",
  ],
  ["error dependency-cycle 1", "add_executable(app a.c made.c)", "add_custom_command(OUTPUT made.c COMMAND app)"],
  [
    "error dependency-cycle 1",
    "add_custom_target(a)",
    "add_custom_target(b)",
    "add_dependencies(a b)",
    "add_dependencies(b a)",
  ],
])("%s: %j", ([expected, ...lines]) => {
  expect(findingsOf(lines)).toEqual([expected]);
});
