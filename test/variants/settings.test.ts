import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { convert } from "../../src/index.js";
import { C_PROJECT, converted, MAIN } from "../harness/converted.js";
import { temporaryFolder } from "../harness/folders.js";
import { REFERENCE_CMAKE } from "../harness/reference-cmake.js";

const SCRIPT_PROJECT = "cmake_minimum_required(VERSION 3.20)\nproject(sample NONE)\n";
const combinations = (values: Record<string, string[]>) =>
  Object.entries(values).reduce<string[][]>(
    (starts, [name, choices]) =>
      starts.flatMap((start) => choices.map((value) => (value ? [...start, `${name}=${value}`] : start))),
    [[]],
  );

describe("kept options", () => {
  // A, B and TARGETS are also names that a Makefile might use itself.
  const files = {
    "CMakeLists.txt": `${SCRIPT_PROJECT}
      include(CMakeDependentOption)
      option(A "The first" OFF)
      option(B "Follows the first" \${A})
      cmake_dependent_option(TARGETS "Needs the first" ON A OFF)
      set(LEVEL low CACHE STRING "How much")
      set_property(CACHE LEVEL PROPERTY STRINGS low high)
      if(LEVEL STREQUAL "high" AND NOT B)
        message(FATAL_ERROR "high (much) needs B")
      endif()
      foreach(name A B TARGETS)
        if(\${name})
          list(APPEND chosen "(\${name},)")
        endif()
      endforeach()
      configure_file(facts.in facts)
      file(WRITE \${CMAKE_BINARY_DIR}/written "start\\nchosen: \\"\${chosen}\\"\\n\${LEVEL}")
      install(FILES \${CMAKE_BINARY_DIR}/facts \${CMAKE_BINARY_DIR}/written DESTINATION share)`,
    "facts.in": "@chosen@ at @LEVEL@\n#cmakedefine B\n",
  };

  test("give CMake's files in every combination, and stop where CMake stops", async () => {
    const project = await converted(files, { keepOptions: "all" });
    const all = combinations({ A: ["", "ON"], B: ["", "ON", "OFF"], TARGETS: ["", "OFF"], LEVEL: ["", "high"] });
    for (const [index, settings] of all.entries()) {
      const reference = spawnSync(REFERENCE_CMAKE, ["-B", `ref${index}`, ...settings.map((one) => `-D${one}`)], {
        cwd: project.folder,
      });
      const { status, output } = project.tryMake(...settings);
      expect(status === 0, `${settings}: ${output}`).toBe(reference.status === 0);
      if (status !== 0) expect(output).toContain("CMakeLists.txt:11: high [much] needs B");
      for (const name of status === 0 ? ["facts", "written"] : []) {
        expect(project.read(`build/${name}`), `${settings}`).toBe(project.read(`ref${index}/${name}`));
      }
    }
  });

  test("are listed by help, and checked; a frozen one names the way to keep it", async () => {
    const { make, tryMake } = await converted(files, { keepOptions: ["A"] });
    expect(make("help")).toMatch(/A=OFF +The first/);
    expect(tryMake("A=maybe").output).toContain("A must be ON or OFF");
    expect(tryMake("LEVEL=high").output).toContain("convert again with -DLEVEL=high or --keep-option LEVEL");
  });

  test("have a plain default unless the project's own depends on something", async () => {
    const { read } = await converted(
      {
        ...files,
        "CMakeLists.txt": `${files["CMakeLists.txt"]}\nif(BUILD_SHARED_LIBS)\nadd_custom_target(more)\nendif()`,
      },
      { keepOptions: "all" },
    );
    expect(read("Makefile")).toMatch(/^BUILD_SHARED_LIBS \?= OFF$/m);
    expect(read("Makefile")).toMatch(/^B \?=$/m);
  });

  test("must exist", async () => {
    const { diagnostics } = await convert({ source: temporaryFolder(files), keepOptions: ["LEVELS"] });
    expect(diagnostics).toMatchObject([{ id: "unknown-option", help: expect.stringContaining("LEVEL") }]);
  });
});

test("build types follow the project's conditions, default and postfix", async () => {
  const { make, tryMake } = await converted({
    "CMakeLists.txt": `${C_PROJECT}
      if(NOT CMAKE_BUILD_TYPE)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
      endif()
      set(CMAKE_DEBUG_POSTFIX d)
      add_library(parts main.c)
      target_compile_definitions(parts PRIVATE TYPE=$<CONFIG>)
      if(CMAKE_BUILD_TYPE MATCHES "Deb")
        target_compile_options(parts PRIVATE -Wall)
      endif()`,
    "main.c": MAIN,
  });
  const commands = (...settings: string[]) => make("-n", "V=1", ...settings).replace(/ +/g, " ");
  expect(commands()).toMatch(/cc -DTYPE=Release -O3 -DNDEBUG -MD[^]*libparts\.a/);
  expect(commands("BUILD_TYPE=Debug")).toMatch(/cc -DTYPE=Debug -g -Wall -MD[^]*libpartsd\.a/);
  expect(commands("BUILD_TYPE=RelWithDebInfo")).toContain("cc -DTYPE=RelWithDebInfo -O2 -g -DNDEBUG -Wall -MD");
  expect(tryMake("BUILD_TYPE=Fast").output).toContain("convert again with -DCMAKE_BUILD_TYPE=Fast");
});

test("a build type of the project's own has its export file, like the usual ones", async () => {
  const { make, folder } = await converted({
    "CMakeLists.txt": `${C_PROJECT}
      if(NOT CMAKE_BUILD_TYPE)
        set(CMAKE_BUILD_TYPE Own CACHE STRING "" FORCE)
      endif()
      add_library(parts main.c)
      install(TARGETS parts EXPORT parts)
      install(EXPORT parts DESTINATION package)`,
    "main.c": MAIN,
  });
  for (const type of ["Own", "Debug"]) make("install", `BUILD_TYPE=${type}`, `PREFIX=${folder}/stage`);
  expect(readdirSync(join(folder, "stage/package")).sort()).toEqual([
    "parts-debug.cmake",
    "parts-own.cmake",
    "parts.cmake",
  ]);
});

describe("install folders", () => {
  const withFolders = (more: string) =>
    converted({
      "CMakeLists.txt": `${C_PROJECT}include(GNUInstallDirs)\n${more}
        configure_file(folders.in folders)
        install(FILES \${CMAKE_BINARY_DIR}/folders DESTINATION \${CMAKE_INSTALL_LIBDIR})`,
      "folders.in": "@CMAKE_INSTALL_PREFIX@ @CMAKE_INSTALL_FULL_LIBDIR@ @EXTRA@\n",
    });

  test("are right inside files, also under the prefixes that GNUInstallDirs singles out", async () => {
    const { make, read, folder, tryMake } = await withFolders("set(EXTRA ${CMAKE_INSTALL_FULL_SYSCONFDIR})");
    for (const prefix of ["/usr/local", "/usr", "/opt/sample", "/some where"]) {
      spawnSync(REFERENCE_CMAKE, ["-B", "ref", `-DCMAKE_INSTALL_PREFIX=${prefix}`, "-UCMAKE_INSTALL_*DIR"], {
        cwd: folder,
      });
      make(`PREFIX=${prefix}`);
      expect(read("build/folders")).toBe(read("ref/folders"));
    }
    make("install", "prefix=/p", "LIBDIR=lib/deep", `DESTDIR=${folder}/stage`);
    expect(readFileSync(join(folder, "stage/p/lib/deep/folders"), "utf8")).toBe("/p /p/lib/deep /p/etc\n");
    expect(tryMake("PREFIX=/").output).toContain("convert again");
  });

  test.for(["^/usr/", "^/usr"])("hold the default prefix when a condition on %s takes it in", async (pattern) => {
    const { make, read, tryMake } = await withFolders(`
      set(EXTRA \${CMAKE_INSTALL_FULL_SYSCONFDIR})
      if(CMAKE_INSTALL_PREFIX MATCHES "${pattern}")
        set(EXTRA system)
      elseif(CMAKE_INSTALL_PREFIX MATCHES "^/opt/shelf/")
        set(EXTRA shelf)
      endif()`);
    const extra = (...settings: string[]) => (make(...settings), read("build/folders").trim().split(" ").at(-1));
    expect([extra(), extra("PREFIX=/usr/own"), extra("PREFIX=/p")]).toEqual(["system", "system", "/p/etc"]);
    expect(tryMake("PREFIX=/opt/shelf/tea").output).toContain("convert again");
  });

  test("have the machine's library folder under /usr, also where LIBDIR cannot be a setting", async () => {
    const { make, read, folder } = await withFolders("string(MD5 EXTRA ${CMAKE_INSTALL_LIBDIR})");
    spawnSync(REFERENCE_CMAKE, ["-S", ".", "-B", "ref", "-DCMAKE_INSTALL_PREFIX=/usr"], { cwd: folder });
    make("PREFIX=/usr");
    expect(read("build/folders")).toBe(read("ref/folders"));
  });

  test("follow a project's own rule for the library folder, under /usr/local too", async () => {
    const { make, read } = await converted(
      {
        "CMakeLists.txt": `${C_PROJECT}
        if(CMAKE_INSTALL_PREFIX MATCHES "^/usr/")
          set(CMAKE_INSTALL_LIBDIR lib/local CACHE PATH "")
        endif()
        set(CMAKE_INSTALL_LIBDIR lib CACHE PATH "")
        configure_file(folders.in folders)
        install(FILES folders.in DESTINATION \${CMAKE_INSTALL_LIBDIR})`,
        "folders.in": "@CMAKE_INSTALL_PREFIX@/@CMAKE_INSTALL_LIBDIR@\n",
      },
      { definitions: { CMAKE_INSTALL_PREFIX: "/srv/tea" } },
    );
    const folder = (prefix: string) => (make(`PREFIX=${prefix}`), read("build/folders").trim());
    expect(["/srv/tea", "/usr/local"].map(folder)).toEqual(["/srv/tea/lib", "/usr/local/lib/local"]);
  });

  test("are refused where the project computes with them", async () => {
    const { make, read, tryMake } = await withFolders(
      "string(MD5 EXTRA ${CMAKE_INSTALL_PREFIX}${CMAKE_INSTALL_FULL_SYSCONFDIR})",
    );
    make();
    expect(read("build/folders")).toMatch(/^\/usr\/local \S+ [0-9a-f]{32}\n$/);
    expect(tryMake("PREFIX=/other").output).toContain("PREFIX=/other was refused");
    expect(tryMake("PREFIX=/opt/other").output).toContain("PREFIX=/opt/other was refused");
  });
});
