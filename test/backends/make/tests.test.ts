import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { REFERENCE_CTEST } from "../../harness/reference-cmake.js";
import { convertProject, run } from "../../shell/project.js";

const HEAD = `cmake_minimum_required(VERSION 3.22)
project(p NONE)
enable_testing()
function(t name script)
  add_test(NAME "\${name}" COMMAND sh -c "\${script}")
  if(ARGN)
    cmake_parse_arguments(PARSE_ARGV 2 t "" "" "")
    set_tests_properties("\${name}" PROPERTIES \${t_UNPARSED_ARGUMENTS})
  endif()
endfunction()
`;

function project(text: string) {
  return convertProject({ "CMakeLists.txt": HEAD + text, "data/file": "" });
}

function verdictsOfMake(output: string) {
  return [...output.matchAll(/^(PASS|FAIL|SKIP) (.*?)( \(.*\))?$/gm)].map(([, verdict, name]) => `${verdict} ${name}`);
}

function verdictsOfCTest(output: string) {
  return [...output.matchAll(/Test +#\d+: (.*?) \.{3,}(.*)/g)].map(
    ([, name, rest]) => `${/Passed/.test(rest!) ? "PASS" : /Skipped|Disabled/.test(rest!) ? "SKIP" : "FAIL"} ${name}`,
  );
}

test("verdicts and order are ctest's, for all tests and for a choice of them", async () => {
  const { make, buildWithCMake } = await project(String.raw`
t(first "exit 0" DEPENDS "later;absent")
t("it's $odd, #1" "echo why-it-failed && exit 3" LABELS slow)
t(later "echo not-shown")
t(costly "exit 0" COST 5)
t(inverted "exit 139" WILL_FAIL ON)
t(inverted_passes "exit 0" WILL_FAIL ON)
t(inverted_crashes "kill -KILL $$" WILL_FAIL ON)
t(across_lines [[printf 'a{1}\r\nb\\]\n' && exit 1]] PASS_REGULAR_EXPRESSION "no;^a{1}\nb[\\]](x|)\n$")
t(line_start "printf 'a\nb'" PASS_REGULAR_EXPRESSION "^b")
t(bad_output "echo good bad >&2" PASS_REGULAR_EXPRESSION good FAIL_REGULAR_EXPRESSION "b.d")
t(skips_by_output "echo skip && exit 1" SKIP_REGULAR_EXPRESSION sk)
t(skips_by_status "exit 77" SKIP_RETURN_CODE 77 LABELS "quick;slow")
t(disabled "exit 1" DISABLED ON FIXTURES_REQUIRED sound)
t(environment [[test "$A,$B,$HOME,$C" = "x:1 2,,/home:$PWD,3"]] ENVIRONMENT "A=1 2;B=b;C=3"
  ENVIRONMENT_MODIFICATION "A=path_list_prepend:x;B=unset:;C=set:4;C=reset:;HOME=path_list_append:${"$"}{CMAKE_BINARY_DIR}")
t(in_folder "test -f file" WORKING_DIRECTORY ${"$"}{CMAKE_SOURCE_DIR}/data REQUIRED_FILES file)
t(lacks_file "exit 0" REQUIRED_FILES absent)
t(endless "sleep 60 && true" TIMEOUT 0.2 WILL_FAIL ON)
t(in_time "exit 0" TIMEOUT 60)
add_test(NAME lacks_program COMMAND no-such-program)
set_tests_properties(lacks_program PROPERTIES WILL_FAIL ON)
t(cleanup "exit 0" FIXTURES_CLEANUP "sound;broken")
t(uses_sound "exit 0" FIXTURES_REQUIRED sound LABELS quick)
t(uses_broken "exit 0" FIXTURES_REQUIRED broken)
t(set_up_sound "exit 0" FIXTURES_SETUP sound FIXTURES_REQUIRED base)
t(set_up_base "exit 0" FIXTURES_SETUP base)
t(set_up_broken "exit 1" FIXTURES_SETUP broken)
`);
  const build = buildWithCMake();
  const choices = [
    [[], []],
    [["TESTS=^uses_sound$|first"], ["-R", "^uses_sound$|first"]],
    [["LABELS=quick"], ["-L", "quick"]],
  ];
  for (const [settings, options] of choices) {
    const ours = make(["test", ...settings!], { HOME: "/home" });
    const reference = run(build, [REFERENCE_CTEST, ...options!], { HOME: "/home" });
    const order = (verdicts: string[]) => (options!.length > 0 ? verdicts.sort() : verdicts);
    expect(order(verdictsOfMake(ours.output))).toEqual(order(verdictsOfCTest(reference.output)));
    expect(ours.passes).toBe(reference.passes);
    if (options!.length > 0) continue;
    expect(ours.output).toMatch(/why-it-failed[^]*\n12 passed, 3 skipped, 10 failed:\n {2}it's \$odd, #1\n/);
    expect(ours.output).not.toContain("not-shown");
  }
});

test("plain tests need no helper, and all run after a failure", async () => {
  const { make, source } = await project(`t(a "printf shown && exit 1")\nt("b c" "echo hidden")`);
  expect(existsSync(join(source, "make-support"))).toBe(false);
  expect(make(["check"])).toEqual({
    passes: false,
    output: expect.stringMatching(/^shown\nFAIL a\nPASS b c\n1 passed, 0 skipped, 1 failed:\n {2}a\n/),
  });
  expect(make(["test", "TESTS=c$"])).toEqual({ passes: true, output: "PASS b c\n1 passed, 0 skipped, 0 failed\n" });
  expect(make(["test", "TESTS=typo"]).passes).toBe(false);
});

test("under -j tests overlap, except where a lock or RUN_SERIAL forbids it", async () => {
  const meet = (mine: string, other: string) => `touch ${mine} && until test -f ${other}; do sleep 0.02; done`;
  const hold = (name: string) => `echo ${name} >>turns && sleep 0.05 && echo ${name} >>turns`;
  const { make, source } = await project(`
t(a "${meet("a", "b")}" TIMEOUT 30)
t(b "${meet("b", "a")}" TIMEOUT 30)
t(c "${hold("c")}" RESOURCE_LOCK x)
t(d "${hold("d")}" RESOURCE_LOCK "y;x")
t(e "${hold("e")}" RUN_SERIAL ON)
t(f "${hold("f")}")`);
  expect(make(["-j8", "test"]).output).toContain("6 passed");
  expect(readFileSync(join(source, "build/turns"), "utf8").replaceAll("\n", "")).toBe("ccddeeff");
});

test("tests that wait for each other fail, with a warning", async () => {
  const { make, conversion } = await project(`t(a true DEPENDS b)\nt(b true DEPENDS a)`);
  expect(conversion.diagnostics).toMatchObject([{ id: "bad-test" }]);
  expect(make(["test"])).toEqual({ passes: false, output: expect.stringContaining("waits for itself") });
});

test("tests that differ only in their name share a rule", async () => {
  const { make, source } = await project(`
foreach(name B Q call one.c five+)
  t(\${name} "echo ran_\${name}. && test $(printf \${name} | wc -c) != 4")
endforeach()`);
  expect(readFileSync(join(source, "Makefile"), "latin1").match(/\$\(Q\)\$\(run_test\)/g)).toHaveLength(1);
  expect(verdictsOfMake(make(["test"]).output)).toEqual(["PASS B", "PASS Q", "FAIL call", "PASS one.c", "PASS five+"]);
  expect(readFileSync(join(source, "build/.test/five+"), "latin1")).toBe("ran_five+.\n");
});

test("a test finds the folder of its directory, and CMakeFiles in it", async () => {
  const { make } = await convertProject({
    "CMakeLists.txt": `${HEAD}add_subdirectory(sub)\nadd_subdirectory(bare)
file(GENERATE OUTPUT pass CONTENT "#!/bin/sh" FILE_PERMISSIONS OWNER_READ OWNER_EXECUTE)`,
    "bare/CMakeLists.txt": "add_test(NAME runs COMMAND ${CMAKE_BINARY_DIR}/pass)\nadd_subdirectory(idle)",
    "bare/idle/CMakeLists.txt": "",

    "sub/CMakeLists.txt": "add_test(NAME writes COMMAND touch ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/out)",
  });
  expect(verdictsOfMake(make(["test"]).output)).toEqual(["PASS writes", "PASS runs"]);
});

test("without tests, `make test` runs the project's custom target of that name", async () => {
  const { make } = await convertProject({
    "CMakeLists.txt": "cmake_minimum_required(VERSION 3.22)\nproject(p NONE)\nadd_custom_target(test COMMAND echo own)",
  });
  expect(make(["test"])).toEqual({ passes: true, output: expect.stringMatching(/^own$/m) });
});

test.each([
  ["--list-test-cases", "[doctest] listing\\n=====\\n", "--test-case=a\\, [b]"],
  ["--list-test-names-only", "", "a\\, \\[b\\]"],
  ["--list-tests", "", "a\\, \\[b\\]"],
])("the cases that a script would discover by %s run one by one", async (option, heading, pick) => {
  const { make, conversion } = await convertProject({
    "cases.sh": `case $1 in ${option}) printf '${heading}a, [b]\\nother\\n' ;; *) test "$1" = '${pick}' ;; esac`,
    "add.cmake": `execute_process(COMMAND \${TEST_EXECUTABLE} ${option})`,
    "CMakeLists.txt": `${HEAD}
file(WRITE \${CMAKE_BINARY_DIR}/tests.cmake "include(\\"\${CMAKE_SOURCE_DIR}/add.cmake\\")
  discover(TEST_EXECUTOR [==[sh]==] TEST_EXECUTABLE [==[\${CMAKE_SOURCE_DIR}/cases.sh]==] TEST_PREFIX [==[p:]==])")
set_property(DIRECTORY PROPERTY TEST_INCLUDE_FILES \${CMAKE_BINARY_DIR}/tests.cmake)`,
  });
  expect(conversion.diagnostics).toEqual([]);
  expect(verdictsOfMake(make(["test"]).output)).toEqual(["PASS p:a, [b]", "FAIL p:other"]);
});

test("a directory's labels are its tests' too", async () => {
  const { make, buildWithCMake } = await convertProject({
    "CMakeLists.txt": `${HEAD}
      add_test(NAME top COMMAND true)
      add_subdirectory(one)
      add_subdirectory(two)`,
    "one/CMakeLists.txt": "set_property(DIRECTORY PROPERTY LABELS quick)\nadd_test(one true)\nadd_subdirectory(in)",
    "one/in/CMakeLists.txt": "add_test(inner true)\nset_tests_properties(inner PROPERTIES LABELS own)",
    "two/CMakeLists.txt": "set(CMAKE_DIRECTORY_LABELS quick)\nadd_test(two true)",
  });
  const reference = verdictsOfCTest(run(buildWithCMake(), [REFERENCE_CTEST, "-L", "quick"]).output);
  expect(reference).toHaveLength(3);
  expect(verdictsOfMake(make(["test", "LABELS=quick"]).output).sort()).toEqual(reference.sort());
});
