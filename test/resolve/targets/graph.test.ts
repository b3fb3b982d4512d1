// What the graph holds beyond the command lines, which other tests hold against real CMake.
import { expect, test } from "vitest";
import { BUILD, setting, showText, SOURCE } from "../../../src/ir/text.js";
import { lineOf } from "../../../src/support/source.js";
import { evaluate } from "../../harness/evaluate.js";
import type { Files } from "../../harness/folders.js";

function resolved(listfile: string, files: Files = {}, version = "3.25") {
  const { graph, model, diagnostics } = evaluate({
    "CMakeLists.txt": `cmake_minimum_required(VERSION ${version})\nproject(p C)\n${listfile}`,
    "a.c": "",
    ...files,
  });
  const reads = new Set<string>();
  model.onRead = (name) => reads.add(name);
  const built = graph();
  expect(diagnostics).toEqual([]);
  return { ...built, reads, target: (name: string) => built.targets.find((target) => target.name === name)! };
}

const texts = (flags: readonly { text: string }[]) => flags.map(({ text }) => showText(text));

test("a flag knows its line and the libraries it came through", () => {
  const { target } = resolved(`add_library(deep INTERFACE)
    target_compile_options(deep INTERFACE -Wall)
    add_library(near a.c)
    target_link_libraries(near PUBLIC deep)
    add_executable(app a.c)
    target_link_libraries(app near)`);
  const flag = target("app").compiles[0]!.flags.find(({ text }) => text === "-Wall")!;
  expect([lineOf(flag.origin!.range), flag.via]).toEqual([4, ["near", "deep"]]);
  expect(target("app").linked).toEqual(["near", "deep"]);
});

test("flags and postfixes of the build types are settings, so resolving does not read the build type", () => {
  const { target, settings, reads } = resolved("set(CMAKE_DEBUG_POSTFIX d)\nadd_library(lib a.c)");
  const forDebug = (name: string) => settings.find((each) => each.name === name)!.byBuildType!.get("Debug");
  expect(target("lib").link!.output).toBe(`${BUILD}/liblib${setting("POSTFIX")}.a`);
  expect([forDebug("POSTFIX"), forDebug("C_BUILD_FLAGS")]).toEqual([["d"], ["-g"]]);
  expect(reads.has("CMAKE_BUILD_TYPE")).toBe(false);
});

test("an expression that looks into a file's name sees the postfix itself", () => {
  const { target, reads } = resolved(`set(CMAKE_BUILD_TYPE Debug)
    set(CMAKE_DEBUG_POSTFIX d)
    add_library(lib a.c)
    target_compile_definitions(lib PRIVATE $<UPPER_CASE:$<TARGET_FILE_BASE_NAME:lib>>)`);
  expect(texts(target("lib").compiles[0]!.defines)).toEqual(["LIBD"]);
  expect(reads.has("CMAKE_BUILD_TYPE")).toBe(true);
});

test("relative paths in flags start from the directory's binary folder, and shell syntax is kept", () => {
  const { target } = resolved("add_subdirectory(sub)", {
    "sub/CMakeLists.txt": `file(WRITE \${CMAKE_CURRENT_BINARY_DIR}/v.map "")
      add_library(lib SHARED ../a.c)
      set_target_properties(lib PROPERTIES COMPILE_FLAGS "-I../inc -include stdio.h \`config --cflags\`"
        LINK_FLAGS "-L . -Wl,--version-script=v.map,-Map,out.map -Wl,-Bsymbolic")`,
  });
  const { compiles, link } = target("lib");
  expect(texts(compiles[0]!.flags).slice(2)).toEqual(["-I<build>/inc", "-include", "stdio.h", "`config --cflags`"]);
  expect(compiles[0]!.flags.at(-1)!.isShell).toBe(true);
  expect(texts(link!.flags).join(" ")).toContain(
    "-L <build>/sub -Wl,--version-script=<build>/sub/v.map,-Map,<build>/sub/out.map -Wl,-Bsymbolic",
  );
});

test("$ORIGIN in a string of flags is not the shell's, and a launcher needs no cmake", () => {
  const { target } = resolved(`add_executable(app a.c)
    set_target_properties(app PROPERTIES LINK_FLAGS -Wl,-rpath,$ORIGIN C_COMPILER_LAUNCHER "\${CMAKE_COMMAND};-E;env;A=1")`);
  const { text, isShell } = target("app").link!.flags.at(-1)!;
  expect([text, isShell]).toEqual(["-Wl,-rpath,$ORIGIN", undefined]);
  expect(target("app").compiles[0]!.launcher).toEqual(["env", "A=1"]);
});

test("make's own syntax in flags is kept as one word", () => {
  const { target } =
    resolved(`set(CMAKE_C_FLAGS "-g -DF='\\"$(subst \${CMAKE_SOURCE_DIR}/,,$(abspath $<))\\"' -DD='$$'")
    add_library(lib a.c)`);
  expect(target("lib").compiles[0]!.flags.slice(0, 3)).toEqual([
    { text: "-g" },
    { text: `-DF='"$(subst ${SOURCE}/,,$(abspath $<))"'`, isMake: true },
    { text: "-DD=$" },
  ]);
});

test("code that depends on __FILE__ sees its paths, and the length of the source root is measured", () => {
  const { target } = resolved(
    `string(LENGTH "\${CMAKE_SOURCE_DIR}/" size)
    add_library(cuts a.c)
    target_compile_definitions(cuts PRIVATE CUT=\${size})
    add_executable(finds finds.c)
    add_executable(reports reports.c)`,
    { "finds.c": "open(__FILE__);", "reports.c": "log(__FILE__, __LINE__);" },
  );
  expect(texts(target("cuts").compiles[0]!.defines)).toEqual(["CUT=$(($(printf %s <source> | wc -c)+1))"]);
  expect(["cuts", "finds", "reports"].map((name) => target(name).seesItsPaths)).toEqual([true, true, undefined]);
});

test("a versioned library has its links, and an installed program its own run path", () => {
  const { target } = resolved(`add_library(lib SHARED a.c)
    set_target_properties(lib PROPERTIES VERSION 1.2 SOVERSION 1)
    add_executable(app a.c)
    target_link_libraries(app lib)
    set_property(TARGET app PROPERTY INSTALL_RPATH $ORIGIN/../lib)
    install(TARGETS app)`);
  expect(target("lib").link!.symlinks).toEqual([
    { path: `${BUILD}/liblib.so.1`, pointsTo: "liblib.so.1.2" },
    { path: `${BUILD}/liblib.so`, pointsTo: "liblib.so.1" },
  ]);
  expect(target("app").link).toMatchObject({
    rpath: [`-Wl,-rpath,${BUILD}`],
    installRpath: ["-Wl,-rpath,$ORIGIN/../lib"],
    depends: [`${BUILD}/liblib.so.1.2`],
  });
});

test("what an imported library waits for is handed on, and an excluded folder is not in all", () => {
  const { target } = resolved(
    `add_custom_target(fetch)
    add_library(outside INTERFACE IMPORTED)
    add_dependencies(outside fetch)
    add_subdirectory(sub EXCLUDE_FROM_ALL)`,
    {
      "sub/CMakeLists.txt": `add_executable(app ../a.c)
        target_link_libraries(app outside)
        add_executable(wanted ../a.c)
        set_property(TARGET wanted PROPERTY EXCLUDE_FROM_ALL OFF)`,
    },
  );
  expect(target("app")).toMatchObject({ after: ["fetch"], inAll: false });
  expect(target("wanted").inAll).toBe(true);
});

test("a link made from another directory finds that directory's imported targets", () => {
  const { target } = resolved("add_executable(app a.c)\nadd_subdirectory(sub)", {
    "sub/CMakeLists.txt": `add_library(local INTERFACE IMPORTED)
      target_link_libraries(local INTERFACE m)
      target_link_libraries(app PRIVATE local)`,
  });
  expect(texts(target("app").link!.libraries)).toEqual(["-lm"]);
});

test("old projects: sources without extensions, subdirs and LINK_INTERFACE_LIBRARIES", () => {
  const { target } = resolved(
    `subdirs(sub)
    add_definitions(-DLATE)
    add_library(lib SHARED a)
    target_link_libraries(lib m dl)
    target_link_libraries(lib LINK_INTERFACE_LIBRARIES dl)`,
    { "sub/CMakeLists.txt": "add_executable(app ../a)\ntarget_link_libraries(app lib)" },
    "2.8",
  );
  const { compiles, link } = target("app");
  expect([compiles[0]!.sources[0]!.path, texts(compiles[0]!.defines)]).toEqual([`${SOURCE}/a.c`, ["LATE"]]);
  expect(texts(link!.libraries)).toEqual(["<build>/liblib.so", "-ldl"]);
});

test("unity files and precompiled headers are generated files", () => {
  const { files } = resolved(`add_library(lib a.c)
    set_property(TARGET lib PROPERTY UNITY_BUILD ON)
    target_precompile_headers(lib PRIVATE <stdio.h>)`);
  const textOf = (name: string) => files.find(({ path }) => path === `${BUILD}/.obj/lib/${name}`)!.content;
  expect(textOf("unity_0_c.c")).toEqual({ kind: "text", text: `#include "${SOURCE}/a.c"\n` });
  expect(textOf("cmake_pch.h")).toEqual({ kind: "text", text: expect.stringContaining("#include <stdio.h>\n") });
});
