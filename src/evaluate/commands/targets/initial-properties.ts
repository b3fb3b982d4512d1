// The properties that a new target takes from CMAKE_<PROPERTY> variables and from its directory.
import { PROPERTY_DEFINITIONS } from "../../../model/property-definitions.js";
import { compilesSources, type Target } from "../../../model/target.js";
import { type Bytes, upperCase } from "../../../support/bytes.js";
import { remembering } from "../../../support/collections.js";
import type { Interpreter } from "../../core/interpreter.js";

// prettier-ignore
const OF_EVERY_TARGET = [
  "FOLDER", "NO_SYSTEM_FROM_IMPORTED", "VERIFY_INTERFACE_HEADER_SETS", "VERIFY_PRIVATE_HEADER_SETS",
  "EXPORT_FIND_PACKAGE_NAME",
];

// prettier-ignore
const OF_COMPILED_TARGETS = [
  "ARCHIVE_OUTPUT_DIRECTORY", "LIBRARY_OUTPUT_DIRECTORY", "RUNTIME_OUTPUT_DIRECTORY", "PDB_OUTPUT_DIRECTORY",
  "BUILD_RPATH", "BUILD_RPATH_USE_ORIGIN", "BUILD_WITH_INSTALL_NAME_DIR", "INSTALL_NAME_DIR", "MACOSX_RPATH",
  "INSTALL_REMOVE_ENVIRONMENT_RPATH", "MACOSX_BUNDLE", "FRAMEWORK", "OSX_ARCHITECTURES", "WIN32_EXECUTABLE",
  "AUTOMOC", "AUTOUIC", "AUTORCC", "CXX_SCAN_FOR_MODULES", "CXX_MODULE_STD", "MSVC_RUNTIME_LIBRARY",
  "POSITION_INDEPENDENT_CODE", "VISIBILITY_INLINES_HIDDEN", "INTERPROCEDURAL_OPTIMIZATION",
  "COMPILE_WARNING_AS_ERROR", "LINK_WARNING_AS_ERROR", "LINKER_TYPE", "LINK_LIBRARIES_STRATEGY",
  "LINK_DEPENDS_NO_SHARED", "LINK_INTERFACE_LIBRARIES", "LINK_SEARCH_START_STATIC", "LINK_SEARCH_END_STATIC",
  "LINK_WHAT_YOU_USE", "OPTIMIZE_DEPENDENCIES", "DISABLE_PRECOMPILE_HEADERS", "UNITY_BUILD", "UNITY_BUILD_UNIQUE_ID",
  "UNITY_BUILD_RELOCATABLE", "EXPORT_COMPILE_COMMANDS", "SKIP_LINTING", "JOB_POOL_COMPILE", "JOB_POOL_LINK",
  "WINDOWS_EXPORT_ALL_SYMBOLS", "LINK_LIBRARIES_ONLY_TARGETS",
  ...["C", "CXX", "OBJC", "OBJCXX"].flatMap((language) => [
    "STANDARD", "STANDARD_REQUIRED", "EXTENSIONS", "VISIBILITY_PRESET", "COMPILER_LAUNCHER", "LINKER_LAUNCHER",
    "CLANG_TIDY", "CPPCHECK", "CPPLINT", "INCLUDE_WHAT_YOU_USE",
  ].map((name) => `${language}_${name}`)),
];

const DEFAULTS_OF_COMPILED_TARGETS = Object.entries({
  INSTALL_RPATH: "",
  INSTALL_RPATH_USE_LINK_PATH: "OFF",
  SKIP_BUILD_RPATH: "OFF",
  BUILD_WITH_INSTALL_RPATH: "OFF",
  PCH_WARN_INVALID: "ON",
  PCH_INSTANTIATE_TEMPLATES: "ON",
  UNITY_BUILD_BATCH_SIZE: "8",
  UNITY_BUILD_MODE: "BATCH",
});

/** `*` stands for the build type. */
const PER_BUILD_TYPE = [
  "ARCHIVE_OUTPUT_DIRECTORY_*",
  "LIBRARY_OUTPUT_DIRECTORY_*",
  "RUNTIME_OUTPUT_DIRECTORY_*",
  "INTERPROCEDURAL_OPTIMIZATION_*",
  "MAP_IMPORTED_CONFIG_*",
];

const STANDARD_BUILD_TYPES = ["DEBUG", "RELEASE", "RELWITHDEBINFO", "MINSIZEREL"];

/** The directory properties that a target, and a subdirectory, starts with. */
export const INHERITED_FROM_DIRECTORY = ["INCLUDE_DIRECTORIES", "COMPILE_OPTIONS", "LINK_OPTIONS", "LINK_DIRECTORIES"];

/** A name that is put together again for each target would be hashed again too. */
const variableOf = remembering((property: Bytes) => `CMAKE_${property}`);

export function initializeProperties(cmake: Interpreter, target: Target): void {
  const { variables, origin, directory } = cmake;
  const { properties, type } = target;
  const initialize = (name: Bytes, variable = variableOf(name), fallback?: Bytes): void => {
    const value = variables.get(variable) ?? fallback;
    if (value !== undefined) properties.set(name, value, origin);
  };

  for (const name of OF_EVERY_TARGET) initialize(name);
  if (type !== "UTILITY") for (const name of perBuildTypeProperties(cmake, target)) initialize(name);
  if (compilesSources(target) && !target.imported) {
    for (const name of OF_COMPILED_TARGETS) initialize(name);
    for (const [name, fallback] of DEFAULTS_OF_COMPILED_TARGETS) initialize(name, variableOf(name), fallback);
    for (const language of cmake.model.languages) initialize(`${language}_VISIBILITY_PRESET`);
  }
  if (type === "EXECUTABLE") {
    for (const name of ["CROSSCOMPILING_EMULATOR", "TEST_LAUNCHER", "ENABLE_EXPORTS"]) initialize(name);
    initialize("ENABLE_EXPORTS", "CMAKE_EXECUTABLE_ENABLE_EXPORTS");
  }
  if (type === "SHARED_LIBRARY" || type === "MODULE_LIBRARY")
    properties.set("POSITION_INDEPENDENT_CODE", "True", origin);
  if (target.imported) properties.set("SYSTEM", "ON", origin);
  else if (type !== "UTILITY") properties.inherit("SYSTEM", directory.properties);
  if (!target.imported) {
    for (const name of INHERITED_FROM_DIRECTORY) properties.inherit(name, directory.properties);
    for (const folder of directory.systemIncludes) target.systemIncludes.add(folder);
  }
  for (const [name, { initializer }] of cmake.model.state(PROPERTY_DEFINITIONS).get("TARGET") ?? []) {
    if (initializer !== undefined) initialize(name, initializer);
  }
}

/** CMake sets only those of the build type in force. We set those of each, so the model does not depend on it. */
function perBuildTypeProperties({ variables }: Interpreter, target: Target): Bytes[] {
  const hasPostfix = target.type !== "EXECUTABLE" && target.type !== "INTERFACE_LIBRARY";
  const own = upperCase(
    variables.getNormal("CMAKE_BUILD_TYPE") ?? variables.cache.get("CMAKE_BUILD_TYPE")?.value ?? "",
  );
  return (hasPostfix ? propertiesWithPostfix : propertiesWithoutPostfix)(own);
}

const propertiesWithPostfix = remembering((own: Bytes) => forEachBuildType([...PER_BUILD_TYPE, "*_POSTFIX"], own));
const propertiesWithoutPostfix = remembering((own: Bytes) => forEachBuildType(PER_BUILD_TYPE, own));

function forEachBuildType(patterns: readonly Bytes[], own: Bytes): Bytes[] {
  const buildTypes = own === "" ? STANDARD_BUILD_TYPES : [...STANDARD_BUILD_TYPES, own];
  return buildTypes.flatMap((buildType) => patterns.map((pattern) => pattern.replace("*", buildType)));
}

/** Whether a property has a value only because we also initialise those of the other build types. */
export function isOfOtherBuildType(cmake: Interpreter, target: Target, name: Bytes): boolean {
  const isInitial = target.properties.entries(name)[0]?.origin === target.origin;
  if (!isInitial || !perBuildTypeProperties(cmake, target).includes(name)) return false;
  return !name.split("_").includes(upperCase(cmake.variables.text("CMAKE_BUILD_TYPE")));
}
