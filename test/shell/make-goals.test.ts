import { expect, test } from "vitest";
import { REFERENCE_CMAKE } from "../harness/reference-cmake.js";
import { convertProject } from "./project.js";

test("cmake --build and ctest run goals of the same Makefile", async () => {
  const { make, conversion } = await convertProject({
    "CMakeLists.txt": `cmake_minimum_required(VERSION 3.20)
project(p NONE)
enable_testing()
add_custom_target(broken COMMAND false)
add_custom_target(sound COMMAND echo sound-is-built)
add_test(NAME broken_fails COMMAND \${CMAKE_COMMAND} --build . --target broken --config $<CONFIG>)
set_tests_properties(broken_fails PROPERTIES WILL_FAIL ON)
add_test(NAME sound_builds COMMAND \${CMAKE_COMMAND} --build \${CMAKE_BINARY_DIR} -t sound)
set_tests_properties(sound_builds PROPERTIES PASS_REGULAR_EXPRESSION sound-is-built)
add_custom_target(tested ALL COMMAND \${CMAKE_CTEST_COMMAND} -R "^broken.*s$" --output-on-failure VERBATIM)`,
  });
  expect(conversion.diagnostics).toEqual([]);
  expect(make([]).output).toContain("PASS broken_fails\n1 passed");
  expect(make(["-j2", "test", "BUILD_DIR=out"])).toEqual({ passes: true, output: expect.stringContaining("2 passed") });
});

test("a script outside the subset runs under $(CMAKE), in install code too", async () => {
  const { make, conversion } = await convertProject({
    "CMakeLists.txt": `cmake_minimum_required(VERSION 3.20)
project(p NONE)
install(CODE [[string(JSON n LENGTH "[1, 2]")
message("\${n} in \${CMAKE_INSTALL_PREFIX}")]])`,
  });
  expect(conversion.diagnostics).toMatchObject([{ id: "needs-cmake" }]);
  expect(make(["-s", "install", "PREFIX=/p", `CMAKE=${REFERENCE_CMAKE}`])).toEqual({
    passes: true,
    output: "2 in /p\n",
  });
});
