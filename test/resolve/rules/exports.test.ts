import { execFileSync } from "node:child_process";
import { readdirSync, renameSync } from "node:fs";
import { expect, test } from "vitest";
import { showText } from "../../../src/ir/text.js";
import { convert } from "../../../src/jobs/convert.js";
import { C_PROJECT, converted } from "../../harness/converted.js";
import { temporaryFolder } from "../../harness/folders.js";
import { REFERENCE_CMAKE } from "../../harness/reference-cmake.js";
import { resolvePlain } from "./support.js";

const PACKAGE = {
  "lib/CMakeLists.txt": `cmake_minimum_required(VERSION 3.25)
    project(calc C)
    add_library(core STATIC core.c)
    add_library(hidden SHARED hidden.c)
    add_library(calc SHARED calc.c)
    add_library(options INTERFACE)
    set_target_properties(calc PROPERTIES SOVERSION 2 EXPORT_NAME api DEBUG_POSTFIX d INSTALL_RPATH $ORIGIN)
    target_sources(calc PUBLIC FILE_SET HEADERS BASE_DIRS include FILES include/calc/calc.h)
    target_compile_definitions(options INTERFACE [[WORD="\${x}"]] $<BUILD_INTERFACE:IN_BUILD>)
    target_link_libraries(calc PRIVATE hidden PUBLIC $<$<BOOL:1>:options>)
    target_link_libraries(core PRIVATE calc)
    install(TARGETS core calc hidden options EXPORT all FILE_SET HEADERS)
    install(EXPORT all NAMESPACE calc:: FILE calcConfig.cmake DESTINATION share/calc)
    export(EXPORT all NAMESPACE calc:: FILE calcConfig.cmake)`,
  "lib/include/calc/calc.h": "int calc(void);\nint core(void);\n",
  "lib/hidden.c": "int hidden(void) { return 40; }\n",
  "lib/calc.c": "int hidden(void);\nint calc(void) { return hidden() + 1; }\n",
  "lib/core.c": "#include <calc/calc.h>\nint core(void) { return calc() + 1; }\n",
  "user/CMakeLists.txt": `cmake_minimum_required(VERSION 3.25)
    project(user C)
    find_package(calc REQUIRED)
    find_package(calc REQUIRED)
    get_target_property(types calc::api IMPORTED_CONFIGURATIONS)
    add_executable(user user.c)
    target_compile_definitions(user PRIVATE TYPES="\${types}")
    target_link_libraries(user calc::core calc::api)`,
  "user/user.c": `#include <calc/calc.h>
    #include <stdio.h>
    #ifdef IN_BUILD
    #undef TYPES
    #define TYPES "in build"
    #endif
    int main(void) { printf("%d %s %s", core(), WORD, TYPES); return 0; }\n`,
};

test("a CMake project links the package, from a moved prefix and from the build folder", async () => {
  const folder = temporaryFolder(PACKAGE);
  const run = (program: string, ...args: string[]) => execFileSync(program, args, { cwd: folder, encoding: "utf8" });
  const outputOfUser = (build: string, packageFolder: string) => {
    run(REFERENCE_CMAKE, "-S", "user", "-B", build, `-Dcalc_DIR=${folder}/${packageFolder}`);
    run("make", "-C", build);
    return run(`${folder}/${build}/user`);
  };
  expect((await convert({ source: `${folder}/lib` })).diagnostics).toEqual([]);
  run("make", "-C", "lib", "install", "BUILD_TYPE=Debug", `PREFIX=${folder}/prefix`);
  renameSync(`${folder}/prefix`, `${folder}/moved`);

  expect(readdirSync(`${folder}/moved/share/calc`)).toEqual(["calcConfig-debug.cmake", "calcConfig.cmake"]);
  expect(outputOfUser("one", "moved/share/calc")).toBe("42 ${x} DEBUG");
  expect(outputOfUser("two", "lib/build")).toBe("42 ${x} in build");
});

function exported(code: string) {
  const { files } = resolvePlain(`add_library(a INTERFACE)
    add_library(b INTERFACE)
    ${code}
    install(TARGETS a EXPORT first INCLUDES DESTINATION inc/$<TARGET_PROPERTY:NAME>)
    install(EXPORT first NAMESPACE one:: DESTINATION lib)`);
  const { content } = files.find(({ path }) => path.endsWith("first.cmake"))!;
  return content.kind === "text" ? showText(content.text) : "";
}

test("paths are anchored at the prefix, and other expressions are left to the importer", () => {
  const text = exported(`target_include_directories(a INTERFACE $<BUILD_INTERFACE:/x>
    $<INSTALL_INTERFACE:y> $<$<CONFIG:Debug>:$<INSTALL_INTERFACE:z>>)`);
  expect(text).toContain('"${_IMPORT_PREFIX}/y;$<$<CONFIG:Debug>:${_IMPORT_PREFIX}/z>;${_IMPORT_PREFIX}/inc/a"');
});

test("a target of another export set keeps that set's name, and must have been imported", () => {
  const text = exported(`target_link_libraries(a INTERFACE b m)
    install(TARGETS b EXPORT second)
    install(EXPORT second NAMESPACE two:: DESTINATION lib)`);
  expect(text).toContain('INTERFACE_LINK_LIBRARIES "two::b;m"');
  expect(text).toContain("NOT TARGET two::b");
});

test("refuses a package that could not work", () => {
  expect(() => exported("target_link_libraries(a INTERFACE b)")).toThrow('needs "b", which is in no export set');
  expect(() => exported("target_include_directories(a INTERFACE .)")).toThrow("which is part of this build");
});

test("a library of the system is exported by its name, not by this machine's path", async () => {
  const { read, make, conversion } = await converted({
    "CMakeLists.txt": `${C_PROJECT}find_library(MATHS m REQUIRED)
      add_library(a INTERFACE)
      target_link_libraries(a INTERFACE \${MATHS})
      export(TARGETS a FILE a.cmake)`,
  });
  expect(conversion.diagnostics).toEqual([]);
  make();
  expect(read("build/a.cmake")).toContain('INTERFACE_LINK_LIBRARIES "-lm"');
});
