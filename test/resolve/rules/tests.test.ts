import { execFileSync, spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { evaluate } from "../../harness/evaluate.js";
import { resolve, resolvePlain, showWords } from "./support.js";

test("both signatures find the project's program; only NAME evaluates expressions", () => {
  const { tests } = resolve(`enable_testing()
    add_executable(app main.c)
    set_property(TARGET app PROPERTY TEST_LAUNCHER valgrind -q)
    add_test(old app "$<1:x>" [[a\\\\b]])
    add_test(NAME new COMMAND app "$<1:x;y>" COMMAND_EXPAND_LISTS WORKING_DIRECTORY \${CMAKE_SOURCE_DIR})
    add_test(NAME elsewhere COMMAND sh -c "")
    add_test(NAME debug COMMAND true CONFIGURATIONS Debug)
    set_tests_properties(new PROPERTIES ENVIRONMENT "A=$<TARGET_FILE_DIR:app>;B=2")`);
  expect(
    tests.map(({ command, workingDirectory, targets }) => showWords([workingDirectory, ...command, ...targets])),
  ).toEqual([
    ["<build>", "<build>/app", "$<1:x>", "a\\b", "app"],
    ["<source>", "valgrind", "-q", "<build>/app", "x", "y", "app"],
    ["<build>", "sh", "-c", ""],
  ]);
  expect(showWords(tests[1]!.properties.get("ENVIRONMENT")!)).toEqual(["A=<build>", "B=2"]);
});

test("tests that ctest would not see are reported", () => {
  const { tests, diagnostics } = resolvePlain("add_subdirectory(sub)", {
    "sub/CMakeLists.txt": "enable_testing()\nadd_test(t true)",
  });
  expect([tests, diagnostics.map(({ id }) => id)]).toEqual([[], ["testing-not-enabled"]]);
});

test("a program whose cases would be discovered becomes one test; other included files are reported", () => {
  const { tests, targets, files, diagnostics } = resolve(
    `enable_testing()
    add_executable(cases main.c)
    set(list \${CMAKE_BINARY_DIR}/list.cmake)
    add_custom_command(TARGET cases POST_BUILD BYPRODUCTS \${list} VERBATIM COMMAND \${CMAKE_COMMAND}
      -D TEST_EXECUTABLE=$<TARGET_FILE:cases> -D "TEST_EXTRA_ARGS=-a;-b" -D "TEST_PROPERTIES=LABELS;unit" -P add.cmake)
    file(WRITE \${CMAKE_BINARY_DIR}/include.cmake "include(\\"\${list}\\")")
    set_property(DIRECTORY PROPERTY TEST_INCLUDE_FILES \${CMAKE_BINARY_DIR}/include.cmake \${CMAKE_SOURCE_DIR}/own.cmake)`,
    { "own.cmake": "add_test(x y)" },
  );
  expect(tests.map(({ name, command, properties }) => [name, showWords(command), [...properties]])).toEqual([
    ["cases", ["<build>/cases", "-a", "-b"], [["LABELS", ["unit"]]]],
  ]);
  expect([targets[0]!.afterLink, files]).toEqual([[], []]);
  expect(diagnostics.map(({ id }) => id)).toEqual(["tests-run-together", "test-include-file"]);
});

test("the driver of create_test_sourcelist runs the named test", () => {
  const { folder, variable } = evaluate({
    "CMakeLists.txt": "project(p NONE)\ncreate_test_sourcelist(sources driver.c one.c sub/two.c)",
    "cases.c": "int one(int c, char** v) { return 10 + c; }\nint sub_two(int c, char** v) { return 20 + c; }",
  });
  const [driver, ...rest] = variable("sources")!.split(";");
  expect(rest).toEqual(["one.c", "sub/two.c"]);
  execFileSync("gcc", [driver!, "cases.c"], { cwd: folder });
  const statusOf = (...args: string[]) => spawnSync(`${folder}/a.out`, args).status;
  expect([statusOf("ONE", "x"), statusOf("-R", "tw"), statusOf("on")]).toEqual([12, 21, 255]);
});
