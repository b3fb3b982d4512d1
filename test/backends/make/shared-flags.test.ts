import { expect, test } from "vitest";
import { C_PROJECT, converted, MAIN } from "../../harness/converted.js";

test("flags that all targets have stand once, though one target has a flag of its own among them", async () => {
  const { read } = await converted({
    "CMakeLists.txt": `${C_PROJECT}add_compile_definitions(EVERYWHERE)
      add_compile_options(-Wall -Wextra -Wshadow -Wconversion -Wcast-qual -Wwrite-strings -Wundef)
      foreach(name one two three)
        add_executable(\${name} main.c)
      endforeach()
      target_include_directories(one PRIVATE first)
      target_include_directories(two PRIVATE second)`,
    "main.c": MAIN,
  });
  expect(read("Makefile").match(/-Wwrite-strings/g)).toHaveLength(1);
});
