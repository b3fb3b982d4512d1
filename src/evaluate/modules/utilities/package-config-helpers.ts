// CMakePackageConfigHelpers: the files through which other CMake projects find an installed package.
import type { Bytes } from "../../../support/bytes.js";
import { absolute, isInside, relative } from "../../../support/paths.js";
import { badArguments, type Command, expectArguments, type Module } from "../../core/command.js";
import { parseStrictly } from "../authoring.js";
import { writeVersionFile } from "./version-file.js";

const KEYWORDS = {
  INSTALL_DESTINATION: "value",
  INSTALL_PREFIX: "value",
  PATH_VARS: "list",
  NO_SET_AND_CHECK_MACRO: "flag",
  NO_CHECK_REQUIRED_COMPONENTS_MACRO: "flag",
} as const;

const SET_AND_CHECK = `macro(set_and_check name path)
  if(NOT EXISTS "\${path}")
    message(FATAL_ERROR "\${name} should be \${path}, which does not exist")
  endif()
  set(\${name} "\${path}")
endmacro()`;

const CHECK_REQUIRED_COMPONENTS = `macro(check_required_components package)
  foreach(_component IN LISTS \${package}_FIND_COMPONENTS)
    if(\${package}_FIND_REQUIRED_\${_component} AND NOT \${package}_\${_component}_FOUND)
      set(\${package}_FOUND FALSE)
    endif()
  endforeach()
endmacro()`;

/** Where /lib is a link to /usr/lib, counting folders upwards from /lib/cmake/Name would miss /usr. */
const THROUGH_LIB_LINK = `if(PACKAGE_PREFIX_DIR STREQUAL "/" AND IS_SYMLINK /lib)
  set(PACKAGE_PREFIX_DIR /usr)
endif()`;

/** The file counts the folders itself, because make's user may choose a LIBDIR of another depth. */
function findPrefix(prefix: Bytes, destination: Bytes): Bytes {
  const climb = isInside(prefix, destination)
    ? `string(REGEX REPLACE "[^/]+" ".." PACKAGE_PREFIX_DIR "${relative(prefix, destination)}")`
    : `set(PACKAGE_PREFIX_DIR "${relative(destination, prefix)}")`;
  return `${climb}\nget_filename_component(PACKAGE_PREFIX_DIR "\${CMAKE_CURRENT_LIST_DIR}/\${PACKAGE_PREFIX_DIR}" ABSOLUTE)`;
}

const configurePackageConfigFile: Command = {
  name: "configure_package_config_file",
  keywords: KEYWORDS,
  run(call, cmake) {
    const [template, output, ...rest] = expectArguments(call, 2);
    const options = parseStrictly(call, KEYWORDS, rest);
    const { variables } = cmake;
    if (!options.INSTALL_DESTINATION) return badArguments(call, "INSTALL_DESTINATION is missing");
    if (options.INSTALL_PREFIX?.startsWith("/") === false) {
      badArguments(call, "INSTALL_PREFIX must be an absolute path", options.INSTALL_PREFIX);
    }
    const prefix = cmake.binaryPath(options.INSTALL_PREFIX ?? variables.text("CMAKE_INSTALL_PREFIX"));
    const destination = absolute(prefix, options.INSTALL_DESTINATION);
    const toPrefix = relative(destination, prefix);
    const preamble = [
      findPrefix(prefix, destination),
      ...(prefix === "/" ? [] : [THROUGH_LIB_LINK]),
      ...(options.NO_SET_AND_CHECK_MACRO ? [] : [SET_AND_CHECK]),
      ...(options.NO_CHECK_REQUIRED_COMPONENTS_MACRO ? [] : [CHECK_REQUIRED_COMPONENTS]),
    ];
    const values: Record<Bytes, Bytes> = { PACKAGE_INIT: preamble.join("\n"), PACKAGE_RELATIVE_PATH: toPrefix };
    for (const name of options.PATH_VARS ?? []) {
      const path = variables.get(name) ?? badArguments(call, `PATH_VARS names ${name}, which is not set`, name);
      values[`PACKAGE_${name}`] = path.startsWith("/")
        ? path.replace(prefix, () => "${PACKAGE_PREFIX_DIR}")
        : `\${PACKAGE_PREFIX_DIR}/${path}`;
    }
    variables.withValues(values, () => cmake.call("configure_file", template, output, "@ONLY"));
  },
};

export const packageConfigHelpers: Module = {
  name: "CMakePackageConfigHelpers",
  includes: ["WriteBasicConfigVersionFile"],
  commands: [configurePackageConfigFile, { ...writeVersionFile, name: "write_basic_package_version_file" }],
};
