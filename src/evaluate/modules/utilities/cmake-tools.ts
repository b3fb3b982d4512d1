// The modules that drive CMake's companion programs, ctest and cpack. Tests carry over; the rest is left out.
import type { Bytes } from "../../../support/bytes.js";
import type { Command, Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { declareAdvanced, isTrue } from "../authoring.js";

function leaveOut(cmake: Interpreter, id: string, message: Bytes, help: Bytes): void {
  const { leftOut } = cmake.model;
  if (!leftOut.some((problem) => problem.id === id)) leftOut.push({ id, message, help, origin: cmake.origin });
}

const ctest: Module = {
  name: "CTest",
  run(cmake) {
    cmake.call("option", "BUILD_TESTING", "Build the tests", "ON");
    if (!isTrue(cmake, "BUILD_TESTING")) return;
    cmake.call("enable_testing");
    declareAdvanced(cmake, "DART_TESTING_TIMEOUT", "1500", "STRING", "The seconds that a test may take");
    const checkers = ["purify", "valgrind", "boundscheck", "drmemory", "cuda-memcheck", "compute-sanitizer"];
    cmake.call("find_program", "MEMORYCHECK_COMMAND", "NAMES", ...checkers);
    cmake.call("find_program", "COVERAGE_COMMAND", "gcov");
    leaveOut(
      cmake,
      "dashboards-left-out",
      "the dashboard targets of CTest (Experimental, Nightly, Continuous) are left out",
      "make test runs the tests",
    );
  },
};

/** These only describe packages, which include(CPack) reports as left out. */
function describing(...names: string[]): Command[] {
  return names.map((name) => ({ name: `cpack_${name}`, run: () => undefined }));
}

const cpack: Module = {
  name: "CPack",
  includes: ["CPackComponent"],
  run(cmake) {
    const { variables } = cmake;
    const orDefault = (name: Bytes, value: Bytes): Bytes => {
      if (variables.get(name) === undefined) variables.set(name, value);
      return variables.text(name);
    };
    const hasVersion = variables.text("CMAKE_PROJECT_VERSION") !== "";
    const parts = Object.entries({ MAJOR: "0", MINOR: "1", PATCH: "1" }).map(([part, fallback]) =>
      orDefault(
        `CPACK_PACKAGE_VERSION_${part}`,
        hasVersion ? variables.text(`CMAKE_PROJECT_VERSION_${part}`) : fallback,
      ),
    );
    const name = orDefault("CPACK_PACKAGE_NAME", variables.text("CMAKE_PROJECT_NAME"));
    const version = orDefault("CPACK_PACKAGE_VERSION", parts.filter(Boolean).join("."));
    variables.set("CPACK_PACKAGE_FILE_NAME", orDefault("CPACK_SOURCE_PACKAGE_FILE_NAME", `${name}-${version}-Source`));
    variables.set("CPack_CMake_INCLUDED", "1");
    leaveOut(
      cmake,
      "cpack-left-out",
      "the targets of CPack (package, package_source) are left out",
      "make install DESTDIR=... stages the files for any packaging tool",
    );
  },
};

export const CMAKE_TOOL_MODULES: readonly Module[] = [
  ctest,
  { name: "Dart", includes: ["CTest"] },
  { name: "CTestUseLaunchers" },
  cpack,
  {
    name: "CPackComponent",
    commands: describing("add_component", "add_component_group", "add_install_type", "configure_downloads"),
  },
  {
    name: "CPackIFW",
    commands: describing(
      ...["configure_component", "configure_component_group", "add_repository", "update_repository"].map(
        (name) => `ifw_${name}`,
      ),
      "ifw_add_package_resources",
    ),
  },
  {
    name: "InstallRequiredSystemLibraries",
    // It knows the run-time libraries of Windows compilers only; elsewhere it installs what the project lists.
    run(cmake) {
      const { variables } = cmake;
      const libraries = variables.list("CMAKE_INSTALL_SYSTEM_RUNTIME_LIBS");
      if (libraries.length === 0 || isTrue(cmake, "CMAKE_INSTALL_SYSTEM_RUNTIME_LIBS_SKIP")) return;
      const destination = variables.text("CMAKE_INSTALL_SYSTEM_RUNTIME_DESTINATION") || "lib";
      const component = variables.list("CMAKE_INSTALL_SYSTEM_RUNTIME_COMPONENT").flatMap((name) => ["COMPONENT", name]);
      cmake.call("install", "PROGRAMS", ...libraries, "DESTINATION", destination, ...component);
    },
  },
];
