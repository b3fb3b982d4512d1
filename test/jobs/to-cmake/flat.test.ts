import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { convert } from "../../../src/jobs/convert.js";
import { temporaryFolder } from "../../harness/folders.js";
import { configure } from "../../harness/reference-cmake.js";
import { expand, header } from "./projects.js";

const PROJECT = {
  "CMakeLists.txt": expand(`${header("C", "3.16")}
set(GREETING hello)
configure_file(config.h.in config.h)
add_subdirectory(lib)
add_custom_command(OUTPUT count.c COMMAND echo "int count = 3;" > count.c VERBATIM)
foreach(name one two)
  add_executable(\${name} main.c count.c)
  target_include_directories(\${name} PRIVATE $B)
  target_compile_definitions(\${name} PRIVATE "NAME=\\"\${name} > $\\"")
  target_link_libraries(\${name} shapes)
endforeach()
install(TARGETS one shapes)`),
  "config.h.in": '#define GREETING "@GREETING@"\n',
  "main.c":
    '#include <stdio.h>\n#include "config.h"\nextern int count; int sides(void);\nint main(void) { printf("%s %s %d %d", GREETING, NAME, count, sides()); }',
  "lib/CMakeLists.txt": `add_library(shapes SHARED shapes.c)
set_target_properties(shapes PROPERTIES VERSION 1.2.3 SOVERSION 1 OUTPUT_NAME polygons C_STANDARD 99)
set_source_files_properties(shapes.c PROPERTIES COMPILE_DEFINITIONS SIDES=4)`,
  "lib/shapes.c": "int sides(void) { return SIDES; }",
};

test("the flat listfile builds and installs the project's products under real CMake", async () => {
  const home = temporaryFolder(
    Object.fromEntries(Object.entries(PROJECT).map(([name, text]) => [`project/${name}`, text])),
  );
  const output = join(home, "flat");
  expect(await convert({ source: join(home, "project"), to: "cmake", flat: true, output })).toMatchObject({
    verdict: "written",
  });
  expect(readFileSync(join(output, "CMakeLists.txt"), "utf8")).not.toContain(home);

  const { build, make } = configure(output, "-DCMAKE_INSTALL_PREFIX=/usr");
  expect(make("install", `DESTDIR=${home}`).match(/Generating count.c/g)).toHaveLength(1);
  expect(execFileSync(join(build, "two"), { encoding: "utf8" })).toBe("hello two > $ 3 4");
  const library = ["libpolygons.so", "libpolygons.so.1", "libpolygons.so.1.2.3"];
  expect(readdirSync(join(build, "lib"))).toEqual(library);
  expect(readdirSync(join(home, "usr"), { recursive: true }).sort()).toEqual([
    "bin",
    "bin/one",
    "lib",
    ...library.map((name) => `lib/${name}`),
  ]);
}, 120_000);

test("it does not replace the project's own listfile unasked", async () => {
  const source = temporaryFolder({ "CMakeLists.txt": header("NONE") });
  const { diagnostics } = await convert({ source, to: "cmake", flat: true, output: source });
  expect(diagnostics.map(({ id }) => id)).toEqual(["would-overwrite"]);
  expect(readFileSync(join(source, "CMakeLists.txt"), "utf8")).toBe(header("NONE"));
});

test("a header that another target precompiled is only included", async () => {
  const source = temporaryFolder({
    "CMakeLists.txt": `${header("C", "3.16")}add_library(one a.c)\ntarget_precompile_headers(one PRIVATE <stdio.h>)\nadd_library(two a.c)\ntarget_precompile_headers(two REUSE_FROM one)`,
    "a.c": "FILE *file;",
  });
  await convert({ source, to: "cmake", flat: true, output: join(source, "flat") });
  const text = readFileSync(join(source, "flat/CMakeLists.txt"), "utf8");
  expect(text.match(/SHELL:-include/g)).toHaveLength(2);
  expect(text).not.toContain(".gch");
});
