import { expect, test } from "vitest";
import { converted } from "../harness/converted.js";

const BUILD_TYPES = ["Debug", "Release", "RelWithDebInfo", "MinSizeRel"];

/** `code` sets `word`, which may hold generator expressions. */
test.each([
  { code: "set(word $<CONFIG:Debug>)", evaluations: 2, words: "1 0 0 0" },
  { code: "set(word $<CONFIG:debug,MinSizeRel>$<CONFIG:Release>)", evaluations: 3, words: "10 01 00 10" },
  { code: "set(word $<CONFIG>)", evaluations: 5, words: BUILD_TYPES.join(" ") },
  {
    code: `if(NOT CMAKE_BUILD_TYPE)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
      endif()
      message(STATUS "Building for \${CMAKE_BUILD_TYPE}")
      set(word same)`,
    evaluations: 2,
    words: "same same same same",
  },
  {
    code: `set(word plain)
      if(CMAKE_BUILD_TYPE STREQUAL "MinSizeRel")
        set(word small)
      endif()`,
    evaluations: 2,
    words: "plain plain plain small",
  },
  {
    code: `if(CMAKE_BUILD_TYPE MATCHES "Rel(.?)")
      endif()
      set(word "x\${CMAKE_MATCH_1}")`,
    evaluations: 4,
    words: "x xe xW x",
  },
  {
    code: `macro(keep name access value)
        set(word "\${value}")
      endmacro()
      variable_watch(CMAKE_BUILD_TYPE keep)
      if(CMAKE_BUILD_TYPE)
      endif()`,
    evaluations: 5,
    words: BUILD_TYPES.join(" "),
  },
])("build types that a project cannot tell apart are evaluated once: $words", async ({ code, evaluations, words }) => {
  const listfile = `cmake_minimum_required(VERSION 3.20)
    project(sample LANGUAGES C)
    ${code}
    add_custom_target(show COMMAND echo "<\${word}>" VERBATIM)`;
  const steps: string[] = [];
  const { make } = await converted({ "CMakeLists.txt": listfile }, { onProgress: (step) => steps.push(step) });
  const shown = BUILD_TYPES.map((type) => /^<(.*)>$/m.exec(make("show", `BUILD_TYPE=${type}`))?.[1]);
  expect(shown.join(" ")).toBe(words);
  expect(steps.filter((step) => step.startsWith("evaluating"))).toHaveLength(evaluations);
});
