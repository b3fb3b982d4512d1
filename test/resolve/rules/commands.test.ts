import { describe, expect, test } from "vitest";
import { resolve, resolvePlain, showWords } from "./support.js";

describe("the words of a command", () => {
  test.for<[string, string[]]>([
    [`echo "a b" "" "$x" * > out VERBATIM`, ["echo", "a b", "", "$x", "*", "{>}", "out"]],
    [`$(MAKE) -C $(DIR)/x VERBATIM`, ["$(MAKE)", "-C", "$(DIR)/x"]],
    [`echo "a b" "" *.c 2>/dev/null`, ["echo", "a b", "{*.c}", "{2>/dev/null}"]],
    [`echo \\"a\\" 'b c' $$HOME $(CC)`, ["echo", "a", "b c", "{$HOME}", "$(CC)"]],
    [`echo "\\"a b\\""`, ["echo", "a\\ b"]],
    [`echo "\\"$$PWD:\${CMAKE_SOURCE_DIR}/x\\""`, ["echo", '{"$PWD:"<source>"/x"}']],
    [`"A=\${CMAKE_BINARY_DIR}/a b" run B=1 VERBATIM`, ["{A=<build>'/a b'}", "run", "B=1"]],
    [`echo "a;$<1:b;c>" "$<0:x>" COMMAND_EXPAND_LISTS VERBATIM`, ["echo", "a", "b", "c"]],
    [`echo ARGS a VERBATIM b`, ["echo", "a", "b"]],
  ])("%s", ([written, words]) => {
    const { commands } = resolvePlain(`add_custom_command(OUTPUT out COMMAND ${written})`);
    expect(commands[0]!.lines.map(showWords)).toEqual([words]);
  });
});

test("DEPENDS finds targets, generated files, source files, and else the binary folder", () => {
  const { commands } = resolve(
    `add_executable(tool main.c)
    add_custom_target(first)
    add_custom_command(OUTPUT out COMMAND true DEPENDS tool first both.txt in.txt unknown.txt /elsewhere/tool
      CMakeLists.txt CMakeCache.txt)
    add_custom_command(OUTPUT both.txt COMMAND true)`,
    { "both.txt": "", "in.txt": "" },
  );
  expect(showWords(commands[0]!.inputs)).toEqual([
    "<build>/tool",
    "<build>/both.txt",
    "<source>/in.txt",
    "<build>/unknown.txt",
    "/elsewhere/tool",
  ]);
  expect(commands[0]!.after).toEqual(["tool", "first"]);
});

test("a target that a command runs or names is built first, but is no input", () => {
  const [command] = resolve(`add_executable(tool main.c)
    add_library(lib main.c)
    add_library(other main.c)
    add_custom_command(OUTPUT out COMMAND tool $<TARGET_FILE:lib> $<TARGET_FILE_NAME:other>)`).commands;
  expect(showWords(command!.lines[0]!)).toEqual(["<build>/tool", "<build>/liblib.a", "libother.a"]);
  expect([command!.after.toSorted(), command!.inputs]).toEqual([["lib", "tool"], []]);
});

test("when cross-compiling, a target runs only through its emulator", () => {
  const [command] = resolve(`set(CMAKE_CROSSCOMPILING ON)
    add_executable(plain main.c)
    set(CMAKE_CROSSCOMPILING_EMULATOR qemu -L /x)
    add_executable(emulated main.c)
    add_custom_command(OUTPUT out COMMAND plain COMMAND emulated a)`).commands;
  expect(command!.lines.map(showWords)).toEqual([["plain"], ["qemu", "-L", "/x", "<build>/emulated", "a"]]);
});

test("a command waits for what all the targets that use it depend on", () => {
  const { commands } = resolvePlain(`add_custom_target(shared)
    add_custom_target(own)
    add_custom_command(OUTPUT a COMMAND true)
    add_custom_command(OUTPUT b COMMAND true DEPENDS a)
    add_custom_target(one DEPENDS a)
    add_custom_target(two DEPENDS b)
    add_dependencies(one shared)
    add_dependencies(two shared own)`);
  expect(commands.map(({ after }) => after.toSorted())).toEqual([["shared"], ["own", "shared"]]);
});

test("APPEND, SYMBOLIC, DEPFILE and outputs in the source tree", () => {
  const [command] = resolvePlain(
    `add_custom_command(OUTPUT name "$<1:a;b>" \${CMAKE_SOURCE_DIR}/kept.h COMMAND one DEPFILE a.d WORKING_DIRECTORY sub)
    add_custom_command(OUTPUT a APPEND COMMAND two DEPENDS main.c)
    set_source_files_properties(name PROPERTIES SYMBOLIC ON)`,
    { "kept.h": "" },
  ).commands;
  expect(command!.lines).toEqual([["one"], ["two"]]);
  expect(showWords(command!.outputs)).toEqual(["<build>/name", "<build>/a", "<build>/b", "<source>/kept.h"]);
  const { symbolicOutputs, checkedIn, depfile, workingDirectory, inputs } = command!;
  expect(showWords([...symbolicOutputs, ...checkedIn, depfile!, workingDirectory, ...inputs])).toEqual([
    "<build>/name",
    "<source>/kept.h",
    "<build>/a.d",
    "<build>/sub",
    "<source>/main.c",
  ]);
});

test("a listed MAIN_DEPENDENCY brings its command into the target", () => {
  const [target] = resolve(
    `add_custom_command(OUTPUT table.h COMMAND true MAIN_DEPENDENCY table.in)
    add_executable(app main.c table.in)`,
    { "table.in": "" },
  ).targets;
  expect(showWords(target!.otherSources)).toContain("<build>/table.h");
});

test("IMPLICIT_DEPENDS follows the includes, and says that the list is fixed", () => {
  const files = { "in.c": '#include "a.h"\n#include <stdio.h>\n', "a.h": '# include "in.c"\n' };
  const { commands, diagnostics } = resolvePlain(
    "add_custom_command(OUTPUT o COMMAND x IMPLICIT_DEPENDS C in.c)",
    files,
  );
  expect(showWords(commands[0]!.inputs)).toEqual(["<source>/in.c", "<source>/a.h"]);
  expect(diagnostics.map(({ id }) => id)).toEqual(["implicit-depends"]);
});

test("build events run around the link, and do not wait for their own target", () => {
  const [target] = resolve(`add_executable(app main.c)
    add_custom_command(TARGET app COMMAND app)
    add_custom_command(TARGET app PRE_LINK COMMAND second)
    add_custom_command(TARGET app PRE_BUILD COMMAND first)`).targets;
  expect(target!.beforeLink.map(({ lines }) => lines)).toEqual([[["first"]], [["second"]]]);
  expect(target!.afterLink.map(({ lines, after }) => [showWords(lines[0]!), after])).toEqual([[["<build>/app"], []]]);
});

test("CMake's own targets are left out with their scripts, and reported", () => {
  const { targets, files, leftOut, tests } = resolvePlain(`file(WRITE \${CMAKE_BINARY_DIR}/undo.cmake "")
    add_custom_target(uninstall \${CMAKE_COMMAND} -P \${CMAKE_BINARY_DIR}/undo.cmake)
    add_custom_target(helper)
    add_custom_target(check \${CMAKE_CTEST_COMMAND} -V DEPENDS helper)
    add_custom_target(dist \${CMAKE_CPACK_COMMAND})
    enable_testing()
    add_test(t true)`);
  expect([targets.map(({ name }) => name), files, tests[0]!.targets]).toEqual([
    ["helper", "check-prerequisites"],
    [],
    ["check-prerequisites"],
  ]);
  expect(targets[1]).toMatchObject({ after: ["helper"], recipe: { lines: [] } });
  expect(leftOut.map(({ id }) => id)).toEqual(["replaced-target", "replaced-target", "cpack-target"]);
});

describe("refuses", () => {
  test.for([
    ["add_custom_command(COMMAND a b)", "needs an OUTPUT or a TARGET"],
    ["add_custom_command(OUTPUT a APPEND COMMAND b)", "no command of this directory makes a"],
    ["add_custom_command(OUTPUT a COMMAND b)\nadd_custom_command(OUTPUT a COMMAND c)", "already makes"],
    ["add_custom_command(TARGET none POST_BUILD COMMAND a)", 'no target "none"'],
    ["add_custom_command(OUTPUT a POST_BUILD COMMAND a)", "POST_BUILD cannot be used with OUTPUT"],
    ["add_custom_target(t BYPRODUCTS a)", "BYPRODUCTS needs a COMMAND"],
  ])("%s", ([code, message]) => {
    expect(() => resolvePlain(code!, {}, "4.0")).toThrow(message);
  });
});

test("a command does not wait for a library that needs its user in turn", () => {
  const { commands } = resolve(`add_custom_command(OUTPUT a.h COMMAND true)
    foreach(name user back leaf)
      add_library(\${name} main.c)
    endforeach()
    target_sources(user PRIVATE a.h)
    target_link_libraries(user back leaf)
    add_dependencies(back user)`);
  expect(commands[0]!.after).toEqual(["leaf"]);
});
