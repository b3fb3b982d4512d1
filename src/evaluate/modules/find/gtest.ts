import type { Bytes } from "../../../support/bytes.js";
import { environmentPath } from "../../commands/packages/search-path.js";
import type { Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { isTrue, setAll } from "../authoring.js";
import { handleStandardArgs } from "../utilities/standard-args.js";
import { find, importTarget } from "./finding.js";
import { findOwnConfig } from "./library-module.js";

/** Each library, with the one it builds on. */
const LIBRARIES = [
  ["gtest", undefined],
  ["gtest_main", "gtest"],
  ["gmock", "gtest"],
  ["gmock_main", "gmock"],
] as const;

/** For an installation without a configuration file. Gives the two libraries that every test needs. */
function findLibraries(cmake: Interpreter): Bytes[] | undefined {
  const hints = [...environmentPath(cmake, "GTEST_ROOT"), ...cmake.variables.list("GTEST_ROOT")];
  const include = find(cmake, "path", "GTEST_INCLUDE_DIR", ["gtest/gtest.h"], { hints, suffixes: ["include"] });
  const files = LIBRARIES.map(([name]) =>
    find(cmake, "library", `${name.toUpperCase()}_LIBRARY`, [name], { hints, suffixes: ["lib"] }),
  );
  const requiredVariables = ["GTEST_LIBRARY", "GTEST_INCLUDE_DIR", "GTEST_MAIN_LIBRARY"];
  if (!handleStandardArgs(cmake, "GTest", { requiredVariables })) return undefined;
  cmake.call("find_package", "Threads", "QUIET", "OPTIONAL");
  cmake.variables.set("GTEST_INCLUDE_DIRS", include);
  LIBRARIES.forEach(([name, base], index) => {
    if (files[index] === undefined) return;
    importTarget(cmake, `GTest::${name}`, "UNKNOWN", {
      IMPORTED_LOCATION: files[index],
      IMPORTED_LINK_INTERFACE_LANGUAGES: "CXX",
      INTERFACE_INCLUDE_DIRECTORIES: include,
      INTERFACE_LINK_LIBRARIES: base
        ? `GTest::${base}`
        : isTrue(cmake, "Threads_FOUND")
          ? "Threads::Threads"
          : undefined,
    });
  });
  return files.slice(0, 2).map(String);
}

export const gtest: Module = {
  name: "FindGTest",
  includes: ["GoogleTest"],
  run(cmake) {
    const libraries = findOwnConfig(cmake, "GTest") ? ["GTest::gtest", "GTest::gtest_main"] : findLibraries(cmake);
    if (!libraries) return;
    setAll(cmake, {
      GTEST_LIBRARIES: libraries[0],
      GTEST_MAIN_LIBRARIES: libraries[1],
      GTEST_BOTH_LIBRARIES: libraries.join(";"),
    });
    importTarget(cmake, "GTest::GTest", "INTERFACE", { INTERFACE_LINK_LIBRARIES: "GTest::gtest" });
    importTarget(cmake, "GTest::Main", "INTERFACE", { INTERFACE_LINK_LIBRARIES: "GTest::gtest_main" });
  },
};
