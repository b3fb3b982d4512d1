import { expect, test } from "vitest";
import { C_PROJECT, converted, MAIN } from "../../harness/converted.js";

/** A project with one check, whose answer CPPFLAGS=-DGIVEN turns from no to yes. */
const withCheck = (code: string) =>
  converted({
    "CMakeLists.txt": `${C_PROJECT}include(CheckSymbolExists)
      check_symbol_exists(GIVEN stdio.h HAVE_IT)
      ${code}
      add_executable(last main.c)`,
    "main.c": MAIN,
  });

const flagsOf = (output: string) => /^cc +(.*?) *-MD .* -c main\.c/m.exec(output)?.[1]?.replace(/ +/g, " ");

test("a kept option may switch the check off", async () => {
  const { make } = await converted(
    {
      "CMakeLists.txt": `${C_PROJECT}include(CheckCCompilerFlag)
        option(STRICT "" ON)
        if(STRICT)
          check_c_compiler_flag(-Wall HAVE_WALL)
        endif()
        if(HAVE_WALL)
          add_compile_options(-Wall)
        endif()
        add_executable(app main.c)`,
      "main.c": MAIN,
    },
    { keepOptions: "all" },
  );
  expect(flagsOf(make("V=1", "STRICT=OFF"))).toBe("");
  expect(flagsOf(make("V=1"))).toBe("-Wall");
});

test("a flag of one build type may depend on a check", async () => {
  const { make } = await withCheck('if(HAVE_IT)\nstring(APPEND CMAKE_C_FLAGS_DEBUG " -Wall")\nendif()');
  expect(flagsOf(make("V=1", "BUILD_TYPE=Debug"))).toBe("-g");
  expect(flagsOf(make("V=1", "BUILD_TYPE=Debug", "CPPFLAGS=-DGIVEN"))).toBe("-g -Wall -DGIVEN");
});

test.each([
  ["if(HAVE_IT)\nadd_compile_options(-Wall -Wa,-L)\nendif()", "", "-Wall -Wa,-L"],
  ["if(${HAVE_IT})\nmessage(STATUS yes)\nadd_compile_definitions(IT=1)\nendif()", "", "-DIT=1"],
  ['set(CMAKE_C_FLAGS -O1)\nif(HAVE_IT)\nset(CMAKE_C_FLAGS "${CMAKE_C_FLAGS} -Wall")\nendif()', "-O1", "-O1 -Wall"],
  [
    `function(add flag)\nif(\${ARGV1})\nset(all \${all} \${flag} PARENT_SCOPE)\nendif()\nendfunction()
     add(-Wall HAVE_IT)\nlist(APPEND all -g)\nforeach(one \${all})\nstring(APPEND CMAKE_C_FLAGS " \${one}")\nendforeach()`,
    "-g",
    "-Wall -g",
  ],
])("make answers for itself a check that only adds flags: %j", async (code, without, withIt) => {
  const { make, steps } = await withCheck(code);
  expect(flagsOf(make("V=1"))).toBe(without);
  expect(steps()).toEqual([]);
  expect(flagsOf(make("V=1", "CPPFLAGS=-DGIVEN"))).toBe(`${withIt} -DGIVEN`);
  expect(steps("CPPFLAGS=-DGIVEN")).toEqual([]);
});

test.each([
  ["if(HAVE_IT)\nlist(APPEND all -Wall)\nendif()\nif(all)\nadd_compile_options(-g)\nendif()", ""],
  ["if(HAVE_IT)\nlist(APPEND all a)\nendif()\nadd_compile_definitions(ALL=x${all})", "-DALL=x"],
  ["if(HAVE_IT)\nlist(APPEND all a)\nendif()\nforeach(one ${all})\nadd_compile_options(-g)\nendforeach()", ""],
  ["if(HAVE_IT)\nlist(APPEND all extra.c)\nendif()\nadd_executable(first main.c ${all})", ""],
  [
    "if(HAVE_IT)\nadd_compile_options(-Wall)\nendif()\nadd_custom_target(show COMMAND echo $<TARGET_PROPERTY:last,COMPILE_OPTIONS>)",
    "",
  ],
  ["if(HAVE_IT)\nadd_compile_options(-Wall)\nelse()\nadd_compile_options(-g)\nendif()", "-g"],
])("one whose flags are put to any other use is an assumption: %j", async (code, flags) => {
  const { make, tryMake } = await withCheck(code);
  expect(flagsOf(make("V=1"))).toBe(flags);
  expect(tryMake("CPPFLAGS=-DGIVEN").output).toContain('assumes "no" for HAVE_IT');
});
