// A project of any size, for measuring how the times grow.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** Writes static libraries that link each other as a binary tree, and a program that links the last one. */
export function writeSynthetic(folder, libraries, sourcesEach) {
  const write = (name, lines) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), `${lines.join("\n")}\n`);
  };
  const names = Array.from({ length: libraries }, (_, index) => `lib${index}`);
  names.forEach((name, index) => writeLibrary(write, name, names[Math.floor((index - 1) / 2)], sourcesEach));
  const last = names.at(-1);
  write("main.c", [`#include "${last}.h"`, `int main(void) { return ${last}_0(); }`]);
  write("CMakeLists.txt", [
    "cmake_minimum_required(VERSION 3.16)",
    "project(synthetic C)",
    ...names.map((name) => `add_subdirectory(${name})`),
    "add_executable(app main.c)",
    `target_link_libraries(app PRIVATE ${last})`,
  ]);
}

function writeLibrary(write, name, parent, count) {
  const sources = Array.from({ length: count }, (_, index) => `s${index}.c`);
  sources.forEach((source, index) =>
    write(`${name}/${source}`, [`#include "${name}.h"`, `int ${name}_${index}(void) { return ${index}; }`]),
  );
  write(`${name}/include/${name}.h`, [
    "#pragma once",
    ...(parent ? [`#include "${parent}.h"`] : []),
    `int ${name}_0(void);`,
  ]);
  write(`${name}/CMakeLists.txt`, [
    `add_library(${name} STATIC ${sources.join(" ")})`,
    `target_include_directories(${name} PUBLIC include)`,
    `target_compile_definitions(${name} PRIVATE IN_${name.toUpperCase()}=1)`,
    ...(parent ? [`target_link_libraries(${name} PUBLIC ${parent})`] : []),
  ]);
}
