import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { C_PROJECT, converted, MAIN } from "../../harness/converted.js";
import { temporaryFolder, writeFiles } from "../../harness/folders.js";

const IS_MAKE_3 = execFileSync("make", ["--version"], { encoding: "utf8" }).startsWith("GNU Make 3");

/** Stands for a power cut: leaves half an output behind, and ends make without a chance to clean up. */
const DIES = `#!/bin/sh
case "$*" in *"$DIE_AT"*)
  while [ "$1" != -o ]; do shift; done
  echo half >"$2"
  kill -9 $MAKE_PID; exit 1
esac
exec cc "$@"
`;

// An = in an include folder is one of the things that make a project use merged dependency files.
describe.each([
  ["one dependency file an object", "include"],
  ["merged dependency files", "in=clude"],
])("with %s", (_, include) => {
  const library = () =>
    converted({
      "CMakeLists.txt": `${C_PROJECT}
        add_library(parts STATIC one.c two.c)
        target_include_directories(parts PUBLIC ${include})
        add_executable(app main.c)
        target_link_libraries(app parts)`,
      [`${include}/one.h`]: "int one(void);\n",
      "one.c": '#include "one.h"\nint one(void) { return 1; }\n',
      "two.c": "int two(void) { return 2; }\n",
      "main.c": '#include "one.h"\nint main(void) { return one() - 1; }\n',
      "dies.sh": DIES,
    });
  const LINKS = ["AR build/libparts.a", "LINK build/app"];

  test("an edit rebuilds what it touches, and then there is nothing to do", async () => {
    const project = await library();
    expect(project.read("Makefile").includes(".merged")).toBe(include !== "include");
    const untouched = project.times();
    project.make("-n");
    expect(project.times()).toEqual(untouched);
    project.make("-j4");
    expect(project.steps()).toEqual([]);
    expect(project.tryMake("-q").status).toBe(0);
    project.append(`${include}/one.h`);
    expect(project.tryMake("-q").status).toBe(1);
    expect(project.steps()).toEqual([...LINKS, "CC main.c", "CC one.c"].sort());
    expect(project.steps("clean", "all")).toHaveLength(5);
    expect(project.steps("LDLIBS=-lm")).toEqual(["LINK build/app"]);
    expect(project.steps("LDLIBS=-lm", "CPPFLAGS=-DA='\"x y\"'")).toHaveLength(5);
    expect(project.steps("LDLIBS=-lm", "CPPFLAGS=-DA='\"x  y\"'")).toHaveLength(5);
  });

  test("a deleted header is no error", async () => {
    const project = await library();
    writeFiles(project.folder, { "two.c": '#include "gone.h"\n', "gone.h": "int two;\n" });
    project.make();
    rmSync(join(project.folder, "gone.h"));
    writeFiles(project.folder, { "two.c": "int two;\n" });
    expect(project.steps()).toEqual([...LINKS, "CC two.c"].sort());
  });

  test("a header first included during a failed build is known to the next", async () => {
    const project = await library();
    project.make();
    writeFiles(project.folder, { "new.h": "\n" });
    project.append("one.c", '#include "new.h"\n');
    project.append("two.c", "#ifndef MENDED\n#error\n#endif\n");
    expect(project.tryMake().status).toBe(2);
    project.append("new.h");
    expect(project.tryMake().output).toContain("CC   one.c");
    expect(project.tryMake().output).not.toContain("CC   one.c");
  });

  test.each(["-c two.c", "-o build/app"])("a build killed during `%s` is made good", async (step) => {
    const project = await library();
    project.make("CC=./dies.sh", "DIE_AT=never");
    project.append("two.c");
    // After `exec`, make has the shell's process id.
    const killed = spawnSync("sh", ["-c", 'MAKE_PID=$$ exec make CC=./dies.sh "DIE_AT=$0"', step], {
      cwd: project.folder,
    });
    expect(killed.signal).toBe("SIGKILL");
    const redone = project.steps("CC=./dies.sh", "DIE_AT=never");
    expect(redone).toEqual(step === "-c two.c" ? [...LINKS, "CC two.c"].sort() : ["LINK build/app"]);
    expect(project.run("build/app").status).toBe(0);
  });
});

describe("custom commands", () => {
  const generated = () =>
    converted({
      "CMakeLists.txt": `${C_PROJECT}
        add_custom_command(OUTPUT a.h b.h COMMAND sh \${CMAKE_SOURCE_DIR}/gen.sh DEPENDS gen.sh VERBATIM)
        add_executable(first main.c a.h)
        add_executable(second main.c b.h)
        include_directories(\${CMAKE_BINARY_DIR})`,
      "gen.sh": "echo ran >>runs\nfor name in a b; do test -f $name.h || echo >$name.h; done\n",
      "main.c": `#include "a.h"\n${MAIN}`,
    });

  test("run once for all outputs, and again when one is missing", async () => {
    const project = await generated();
    project.make("-j8");
    expect(project.read("build/runs")).toBe("ran\n");
    rmSync(join(project.folder, "build/b.h"));
    expect(project.steps("-j8")).toEqual(["GEN a.h"]);
    expect(existsSync(join(project.folder, "build/b.h"))).toBe(true);
  });

  test("that leave an output as it is cause no rebuild, now or later", async () => {
    const project = await generated();
    project.make();
    project.append("gen.sh");
    expect(project.steps()).toEqual(["GEN a.h"]);
    expect(project.steps()).toEqual([]);
    expect(project.tryMake("-q").status).toBe(0);
  });

  // GNU Make 3.81 does not keep the order that this relies on.
  test.skipIf(IS_MAKE_3)("in a custom target may rewrite a header without saying so, also under -j", async () => {
    const project = await converted({
      "CMakeLists.txt": `${C_PROJECT}
        add_custom_target(revision COMMAND sleep 0.2 COMMAND cp -p revision.txt revision.h WORKING_DIRECTORY \${CMAKE_SOURCE_DIR})
        add_executable(app main.c)
        add_dependencies(app revision)`,
      "revision.txt": "1\n",
      "main.c": 'int main(void) { return\n#include "revision.h"\n; }\n',
    });
    project.make("-j4");
    for (const [goal, status] of [
      ["all", 2],
      ["app", 3],
    ] as const) {
      project.append("revision.txt", "+ 1\n");
      project.make("-j4", goal);
      expect(project.run("build/app").status).toBe(status);
    }
  });

  test("may name an object by its place under CMake", async () => {
    const project = await converted({
      "CMakeLists.txt": `${C_PROJECT}add_library(parts OBJECT src/part.c)
        add_custom_command(OUTPUT copy.o COMMAND cp \${CMAKE_BINARY_DIR}/CMakeFiles/parts.dir/src/part.c.o copy.o DEPENDS parts)
        add_custom_target(copy ALL DEPENDS copy.o)
        install(FILES \${CMAKE_BINARY_DIR}/CMakeFiles/parts.dir/src/part.c.o DESTINATION lib RENAME part.o)`,
      "src/part.c": "int part;\n",
    });
    project.make();
    project.append("src/part.c", "int added_later;\n");
    project.make("install", `PREFIX=${project.folder}/stage`);
    for (const copy of ["build/copy.o", "stage/lib/part.o"]) expect(project.read(copy)).toContain("added_later");
  });

  test("have a shell to each line", async () => {
    const project = await converted({
      "CMakeLists.txt": `${C_PROJECT}add_custom_target(lines ALL COMMAND cd .. COMMAND true "#" no COMMAND exit 0 COMMAND touch made)`,
    });
    project.make();
    expect(project.read("build/made")).toBe("");
  });

  test("that start another make do not run under -n", async () => {
    const project = await converted({
      "CMakeLists.txt": `${C_PROJECT}add_custom_target(inner ALL COMMAND $(MAKE) -C \${CMAKE_SOURCE_DIR}/inner)`,
      "inner/Makefile": "made:\n\ttouch made\n",
    });
    const before = project.times();
    project.make("-n");
    expect(project.times()).toEqual(before);
    expect(project.make("-j2")).not.toContain("jobserver");
    expect(project.read("inner/made")).toBe("");
  });

  test("of a library that another waits for run first, even in a circle of libraries", async () => {
    const project = await converted({
      "CMakeLists.txt": `${C_PROJECT}
        add_library(user STATIC user.c)
        add_library(maker STATIC maker.c)
        add_custom_command(TARGET maker POST_BUILD COMMAND touch made.h)
        target_include_directories(user PRIVATE \${CMAKE_BINARY_DIR})
        target_link_libraries(user maker)
        target_link_libraries(maker user)
        add_dependencies(user maker)`,
      "user.c": '#include "made.h"\nint user;\n',
      "maker.c": "int maker;\n",
    });
    expect(project.make("user")).not.toContain("Circular");
  });
});

test("a program that looks at __FILE__ sees what it would under CMake, wherever the project is", async () => {
  const project = await converted({
    "CMakeLists.txt": `${C_PROJECT}
      string(LENGTH "\${CMAKE_SOURCE_DIR}/" size)
      set(CMAKE_C_FLAGS [[-DSHORT='"$(notdir $<)"']])
      add_executable(app src/main.c)
      target_compile_definitions(app PRIVATE SIZE=\${size})`,
    "src/main.c": '#include <stdio.h>\nint main(void) { printf("%s %s %s", __FILE__, &__FILE__[SIZE], SHORT); }\n',
  });
  project.make();
  expect(project.run("build/app").stdout).toBe(`${project.folder}/src/main.c src/main.c main.c`);
  expect(project.steps()).toEqual([]);
  const moved = join(temporaryFolder(), "elsewhere");
  renameSync(project.folder, moved);
  execFileSync("make", ["-s"], { cwd: moved });
  expect(execFileSync(`${moved}/build/app`, { encoding: "utf8" })).toBe(`${moved}/src/main.c src/main.c main.c`);
});

test("a path may lead through the binary folder of a subdirectory that builds nothing there", async () => {
  const project = await converted({
    "CMakeLists.txt": `${C_PROJECT}configure_file(symbols.map symbols.map COPYONLY)\nadd_subdirectory(sub)`,
    "sub/CMakeLists.txt": `set(CMAKE_RUNTIME_OUTPUT_DIRECTORY \${CMAKE_BINARY_DIR})
      add_executable(app main.c)
      target_link_options(app PRIVATE -Wl,--version-script,\${CMAKE_CURRENT_BINARY_DIR}/../symbols.map)`,
    "sub/main.c": MAIN,
    "symbols.map": "{ local: *; };\n",
  });
  project.make();
  expect(project.run("build/app").status).toBe(0);
});

test("a list of objects too long for a command line goes through a file", async () => {
  const folder = Array(5).fill("f".repeat(200)).join("/");
  const names = Array.from({ length: 140 }, (_, index) => `${folder}/s${index}.c`);
  const project = await converted({
    "CMakeLists.txt": `${C_PROJECT}add_executable(app main.c ${names.join(" ")})`,
    "main.c": "extern int s139;\nint main(void) { return s139; }\n",
    ...Object.fromEntries(names.map((name, index) => [name, `int s${index} = ${index};\n`])),
  });
  project.make("-j2");
  expect(project.run("build/app").status).toBe(139);
  expect(project.steps()).toEqual([]);
});
