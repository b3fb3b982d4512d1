import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { convert, type Verification, verify, type VerifyOptions } from "../../src/index.js";
import { cli, snapshot } from "../harness/cli.js";
import { MAIN } from "../harness/converted.js";
import { type Files, temporaryFolder } from "../harness/folders.js";
import { configure, REFERENCE_CMAKE } from "../harness/reference-cmake.js";

const START = "cmake_minimum_required(VERSION 3.20)\nproject(p VERSION 1.2 LANGUAGES C)\n";

const PROJECT = {
  "CMakeLists.txt": `${START}configure_file(version.h.in version.h)
add_library(core STATIC core.c spare.c)
target_compile_definitions(core PRIVATE LEVEL=2)
target_compile_options(core PRIVATE -Wall -Wno-unused)
add_executable(app main.c)
target_link_libraries(app core m)
add_executable(extra EXCLUDE_FROM_ALL main.c)
add_custom_command(OUTPUT note.txt COMMAND echo written > note.txt VERBATIM)
add_custom_target(notes ALL DEPENDS note.txt)
enable_testing()
add_test(NAME runs COMMAND app)
install(TARGETS app)
install(FILES core.c spare.c DESTINATION share)
`,
  "version.h.in": '#define VERSION "@PROJECT_VERSION@"\n',
  "core.c": "int core(void) { return LEVEL; }\n",
  "spare.c": "int spare;\n",
  "main.c": MAIN,
};

const check = (source: string, options: VerifyOptions = {}) =>
  verify({ source, cmake: REFERENCE_CMAKE, jobs: 1, ...options });

/** Converts, then makes each replacement in the Makefile. */
async function damaged(edits: [RegExp, string][], files: Files = PROJECT, keepOptions?: string[]) {
  const source = temporaryFolder(files);
  await convert({ source, keepOptions });
  let text = readFileSync(`${source}/Makefile`, "latin1");
  for (const [pattern, replacement] of edits) {
    expect(text).toMatch(pattern);
    text = text.replace(pattern, replacement);
  }
  writeFileSync(`${source}/Makefile`, text, "latin1");
  return source;
}

const findings = ({ trials }: Verification) =>
  trials.flatMap(({ differences }) => differences.map(({ subjects, problem }) => `${subjects.join(" ")} ${problem}`));

describe("each comparison can fail", () => {
  test("compile commands, with the line behind the flag", async () => {
    const source = await damaged([[/-DLEVEL=2/, "-DLEVEL=3"]]);
    const { status, stdout } = cli(source, ["verify", "--quick", "--cmake", REFERENCE_CMAKE]);
    expect(status).toBe(1);
    expect(stdout).toMatch(/^CMakeLists.txt:5:1: error: core.c of core has other compiler arguments/);
    expect(stdout).toContain("note: CMake:    -DLEVEL=2\nnote: Makefile: -DLEVEL=3\nnote: likewise spare.c\n");
    expect(stdout).toMatch(/compile commands +2 of 4 differ/);
  });

  test("flag order, sources, libraries, the default goal and configured files", async () => {
    const source = await damaged([
      [/-Wall -Wno-unused/, "-Wno-unused -Wall"],
      [/(core\.c)(\s|\\)+spare\.c/, "$1"],
      [/ -lm\b/, ""],
      [/^all:/m, "all: extra"],
      [/PROJECT_VERSION=1\.2/, "PROJECT_VERSION=1.3"],
    ]);
    expect(findings(await check(source, { quick: true }))).toEqual([
      "<source>/core.c has its compiler arguments in another order",
      "<source>/spare.c is compiled only by CMake",
      "<build>/libcore.a has other objects",
      "<build>/app has other linker arguments",
      "<build>/extra is in the default build only of the Makefile",
      "<build>/version.h has other contents",
    ]);
  });

  test("the order of objects", async () => {
    const source = await damaged([[/core\.c(\s|\\)+spare\.c/, "spare.c core.c"]]);
    expect(findings(await check(source, { quick: true }))).toEqual([
      "<build>/libcore.a has its objects in another order",
    ]);
  });

  test("built files, a second make, tests and the installed tree", async () => {
    const source = await damaged([
      [/echo written/, "echo forged"],
      [
        /$/,
        "\n$(B)/app: FORCE\n.PHONY: FORCE\nall: litter\nlitter: ; @test -e $(B)/litter || { mkdir -p $(B) && touch $(B)/litter; }\n",
      ],
      [/(\bruns\b.*) \S*\/app\b/, "$1 false"],
      [/^install\b(?!-)/gm, "real-install"],
      [/$/, "install: real-install ; cd $(DESTDIR)/usr/local/share && chmod 600 core.c && rm spare.c\n"],
    ]);
    expect(findings(await check(source))).toEqual([
      "<build>/note.txt has other contents",
      "<build>/litter exists only with the Makefile",
      "<build>/app is made again by a second make",
      "test runs has other results",
      "/usr/local/share/core.c has other permissions",
      "/usr/local/share/spare.c is installed only by CMake",
    ]);
  });

  test("symbols, and a build that needs CMake", async () => {
    const renaming = await damaged([[/-DLEVEL=2/, "-DLEVEL=2 -Dspare=other"]]);
    expect((await check(renaming)).trials[0]!.differences).toContainEqual(
      expect.objectContaining({ subjects: ["<build>/libcore.a"], cmake: ["defines spare"], make: ["defines other"] }),
    );
    const calling = await damaged([[/echo written/, "cmake -E echo written"]]);
    expect(findings(await check(calling))).toEqual(["make fails, though CMake succeeds"]);
  });

  test("another build type", async () => {
    const source = await damaged([[/-Os\b/, "-O1"]], {
      "CMakeLists.txt": `${START}add_executable(app main.c)\n`,
      "main.c": MAIN,
    });
    const { trials } = await check(source, { quick: true, buildTypes: true });
    expect(trials.map(({ settings, outcome }) => `${settings.BUILD_TYPE} ${outcome}`)).toEqual([
      "undefined agrees",
      "Debug agrees",
      "Release agrees",
      "RelWithDebInfo agrees",
      "MinSizeRel differs",
    ]);
  });

  test("kept options, alone and combined, with refusals counted", async () => {
    const options = ["A", "B", "C"];
    const lines = options.map(
      (name) => `option(${name} "" OFF)\nif(${name})\nadd_compile_definitions(HAS_${name})\nendif()\n`,
    );
    const files = { "CMakeLists.txt": `${START}${lines.join("")}add_executable(app main.c)\n`, "main.c": MAIN };
    const refusal = "\nifeq ($(C),ON)\n$(error convert again with cmake2make)\nendif\n";
    const source = await damaged(
      [
        [/-DHAS_B/g, "-DHAS_X"],
        [/$/, refusal],
      ],
      files,
      options,
    );
    const { trials } = await check(source, { quick: true, keepOptions: "all", combinations: 2 });
    const expected = ({ B, C }: Record<string, string>) => (C ? "refused" : B ? "differs" : "agrees");
    expect(trials.map(({ settings }) => Object.keys(settings).length > 1)).toEqual([
      false,
      false,
      false,
      false,
      true,
      true,
    ]);
    expect(trials.map(({ outcome }) => outcome)).toEqual(trials.map(({ settings }) => expected(settings)));
  });
});

test("follows the options that the Makefile was converted with, and a configured folder of CMake", async () => {
  const source = temporaryFolder(PROJECT);
  await convert({ source, definitions: { CMAKE_C_FLAGS: "-DA='b c' -g" } });
  expect(await check(source, { quick: true })).toMatchObject({ verdict: "agrees", makefile: "Makefile" });

  const { build } = configure(source);
  const configured = snapshot(build);
  expect((await verify({ source, cmakeBuild: build })).verdict).toBe("differs");
  expect((await verify({ source, cmakeBuild: build, fresh: true })).verdict).toBe("agrees");
  expect(snapshot(build)).toEqual(configured);
});

test("works in a copy, which reaches as far up as the project does", async () => {
  const folder = temporaryFolder({
    "build/cmake/CMakeLists.txt": `${START}execute_process(COMMAND touch \${CMAKE_SOURCE_DIR}/litter)\nadd_executable(app ../../src/main.c)\n`,
    "src/main.c": `#include "../common/zero.h"\nint main(void) { return ZERO; }\n`,
    "common/zero.h": "#define ZERO 0\n",
  });
  const before = snapshot(folder);
  expect(await check(`${folder}/build/cmake`)).toMatchObject({ verdict: "agrees" });
  expect(snapshot(folder)).toEqual(before);
});

test("takes no other spelling of the same build for a difference", async () => {
  const source = temporaryFolder({
    "CMakeLists.txt": `${START}set(CMAKE_INSTALL_PREFIX \${CMAKE_SOURCE_DIR}/dist CACHE PATH "" FORCE)
set(CMAKE_C_FLAGS -Igenerated)
add_library(part OBJECT main.c)
add_custom_command(OUTPUT all.o COMMAND \${CMAKE_LINKER} -r $<TARGET_OBJECTS:part> -o all.o DEPENDS part VERBATIM)
add_executable(app all.o)
set_target_properties(app PROPERTIES LINKER_LANGUAGE C LINK_FLAGS -Wl,-Map=app.map)
configure_file(step.cmake.in step.cmake)
configure_file(name.in name.gen)
file(GENERATE OUTPUT name.txt INPUT \${CMAKE_BINARY_DIR}/name.gen)
add_custom_target(step ALL COMMAND \${CMAKE_COMMAND} -P step.cmake)
install(TARGETS app)
add_custom_target(guard ALL COMMAND sh \${CMAKE_SOURCE_DIR}/guard.sh)
configure_file(main.c LICENSE.txt COPYONLY)
set(CPACK_RESOURCE_FILE_LICENSE \${CMAKE_BINARY_DIR}/LICENSE.txt)
include(CPack)
create_test_sourcelist(cases driver.c first.c)
add_executable(driver EXCLUDE_FROM_ALL \${cases})
`,
    "first.c": "int first(int count, char **words) { return 0; }\n",
    "guard.sh": "pwd | tr a-z A-Z | tr -cs A-Z0-9 _ >guard.h\n",
    "name.in": "@PROJECT_NAME@ $<TARGET_FILE_NAME:app>\n",
    "step.cmake.in": 'file(WRITE version.txt "@PROJECT_VERSION@")\n',
    "main.c": MAIN,
  });
  const verification = await check(source);
  expect([verification.verdict, ...findings(verification)]).toEqual(["agrees"]);
});

test("follows subshells, a measured path, a forced header, a checker and a run path that is spelled twice", async () => {
  const source = temporaryFolder({
    "CMakeLists.txt": `${START}string(LENGTH "\${CMAKE_SOURCE_DIR}/" cut)
add_compile_definitions(CUT=\${cut})
link_directories(\${CMAKE_BINARY_DIR}/sub/..)
add_library(part SHARED part.c)
add_custom_command(TARGET part PRE_LINK COMMAND cd ..)
add_executable(app main.c)
target_link_libraries(app part)
set_target_properties(app PROPERTIES C_CLANG_TIDY "true;-x")
target_compile_options(app PRIVATE -I\${CMAKE_SOURCE_DIR}/headers -includeforced.h)
`,
    "headers/forced.h": "",
    "part.c": "int part = CUT;\n",
    "main.c": MAIN,
  });
  const verification = await check(source, { quick: true });
  expect([verification.verdict, ...findings(verification)]).toEqual(["agrees"]);
});

test("does not call a Makefile for another version of CMake proven", async () => {
  const source = temporaryFolder({
    "CMakeLists.txt": `${START}add_executable(app main.c)\nadd_compile_definitions(MINOR=\${CMAKE_MINOR_VERSION})\n`,
    "main.c": MAIN,
  });
  await convert({ source, cmakeVersion: "3.25" });
  const { status, stdout, stderr } = cli(source, ["verify", "--quick", "--cmake", REFERENCE_CMAKE]);
  expect(status).toBe(0);
  expect(stderr).toContain("Makefile follows CMake 3.25.0, and differs from 4.");
  expect(stdout).toContain("Makefile was not judged, because it follows another CMake. A fresh conversion agrees");
});

test("reads the objects of a link that is too long for a command line", async () => {
  const names = Array.from({ length: 600 }, (_, at) => `${"x".repeat(180)}${at}.c`);
  const sources = Object.fromEntries(names.map((name) => [name, ""]));
  const source = temporaryFolder({
    "CMakeLists.txt": `${START}add_library(a STATIC ${names.join(" ")})\n`,
    ...sources,
  });
  await convert({ source });
  expect(readFileSync(`${source}/Makefile`, "latin1")).toContain(" @$(B)/");
  expect((await check(source, { quick: true })).verdict).toBe("agrees");
});

test("holds a Makefile that was written by hand", async () => {
  const source = temporaryFolder({
    "CMakeLists.txt": `${START}add_executable(app main.c)\ntarget_link_libraries(app m)\n`,
    "main.c": MAIN,
    "hand.mk":
      "$(BUILD_DIR)/app: $(BUILD_DIR)/main.o\n\tcc -o $@ $< -l m\n$(BUILD_DIR)/%.o: %.c\n\tmkdir -p $(@D); cc -o $@ \\\n\t-c $<\n",
  });
  const { verdict, trials } = await check(source, { quick: true, makefile: `${source}/hand.mk` });
  expect([verdict, ...trials[0]!.checks.map(({ compared }) => compared)]).toEqual(["agrees", 1, 1, 0]);
});

test("says how to get CMake when there is none", async () => {
  const { verdict, diagnostics } = await verify({ source: temporaryFolder(PROJECT), cmake: "no-such-cmake" });
  expect([verdict, diagnostics[0]?.id, diagnostics[0]?.help]).toEqual([
    "failed",
    "no-cmake",
    expect.stringContaining("install"),
  ]);
});

test("an error names the user's own path, not that of the copy", async () => {
  const source = temporaryFolder({ "CMakeLists.txt": "project(p NONE)\nfile(READ absent text)" });
  const { diagnostics } = await verify({ source, cmake: REFERENCE_CMAKE });
  expect(diagnostics[0]?.message).toContain(`read ${source}/absent`);
});
