import { dirname } from "node:path";
import { describe, expect, test } from "vitest";
import { SystemHost } from "../../../../src/support/system/system-host.js";
import { evaluate } from "../../../harness/evaluate.js";
import { REFERENCE_CMAKE } from "../../../harness/reference-cmake.js";
import { projectAround, showsAsCMake } from "../../../harness/same-as-cmake.js";

function installed(folder: string, version: string, body = "") {
  return {
    [`${folder}/FooConfig.cmake`]: body,
    [`${folder}/FooConfigVersion.cmake`]: `set(PACKAGE_VERSION ${version})
      if(PACKAGE_FIND_VERSION_MAJOR EQUAL ${version.split(".")[0]})
        set(PACKAGE_VERSION_COMPATIBLE TRUE)
      endif()`,
  };
}

function withPath(path: string) {
  return { host: new SystemHost(new Map([["PATH", path]])) };
}

describe("config mode", () => {
  test("takes the newest folder whose version suits", () => {
    showsAsCMake(
      `set(CMAKE_PREFIX_PATH \${S}/p)
      foreach(wanted "" 1 3)
        unset(Foo_DIR CACHE)
        find_package(Foo \${wanted} QUIET)
        show(Foo_FOUND Foo_DIR Foo_CONFIG Foo_VERSION Foo_VERSION_MINOR Foo_CONSIDERED_VERSIONS)
      endforeach()`,
      {
        ...installed("p/lib/cmake/foo-1.9", "1.9"),
        ...installed("p/lib/cmake/Foo-1.10", "1.10"),
        ...installed("p/share/foo/cmake", "2.0"),
      },
    );
  });

  test("tells the package what was asked, and lets it decline", () => {
    const body = `show(Foo_FIND_COMPONENTS Foo_FIND_REQUIRED_a Foo_FIND_REQUIRED_b Foo_FIND_VERSION_RANGE_MAX Foo_FIND_VERSION_MAX_MAJOR)
      include(CMakeFindDependencyMacro)
      find_dependency(Absent)
      show(NOT_REACHED)`;
    showsAsCMake(
      `set(Foo_ROOT \${S}/p)
      find_package(Foo 1...<3 QUIET OPTIONAL_COMPONENTS b COMPONENTS a)
      get_property(missed GLOBAL PROPERTY PACKAGES_NOT_FOUND)
      show(Foo_FOUND Foo_FIND_COMPONENTS missed)`,
      installed("p", "1.4", body),
    );
  });

  test("names the versions it refused", () => {
    const project = projectAround("find_package(Foo 2 REQUIRED PATHS p)", installed("p", "1.4"));
    const problem = expect.objectContaining({
      id: "package-not-found",
      notes: [expect.stringContaining("has version 1.4")],
    });
    expect(() => evaluate(project)).toThrow(expect.objectContaining({ problem }));
  });
});

describe("module mode", () => {
  test("judges versions and components as CMake does", () => {
    const module = `set(Bar_LIBRARY bar)
      set(Bar_VERSION 2.5.1)
      set(Bar_here_FOUND TRUE)
      include(FindPackageHandleStandardArgs)
      find_package_handle_standard_args(Bar REQUIRED_VARS Bar_LIBRARY VERSION_VAR Bar_VERSION HANDLE_VERSION_RANGE HANDLE_COMPONENTS)`;
    const requests = [
      "2",
      "2.6",
      "2.5 EXACT",
      "2.5.0 EXACT",
      "1...2.5.1",
      "1...<2.5.1",
      "COMPONENTS here",
      "COMPONENTS gone",
      "OPTIONAL_COMPONENTS gone",
    ];
    const calls = requests.map((request) => `find_package(Bar ${request})\nshow(Bar_FOUND BAR_FOUND)`);
    showsAsCMake(`set(CMAKE_MODULE_PATH \${S})\n${calls.join("\n")}`, { "FindBar.cmake": module });
  });

  test("runs the module of an installed CMake, and says so", () => {
    const { diagnostics, variable } = evaluate(
      projectAround("find_package(Hg QUIET)"),
      withPath(dirname(REFERENCE_CMAKE)),
    );
    expect(variable("Hg_FOUND")).toMatch(/TRUE|FALSE/);
    expect(diagnostics).toMatchObject([{ id: "installed-module", severity: "note" }]);
  });

  test("lets the functions of such a module find its files", () => {
    const code = `cmake_policy(SET CMP0120 OLD)
      include(WriteCompilerDetectionHeader)
      write_compiler_detection_header(FILE \${CMAKE_BINARY_DIR}/is.h PREFIX P COMPILERS GNU FEATURES c_restrict)`;
    const { workspace } = evaluate(
      projectAround(code, {}, "C"),
      withPath(`${dirname(REFERENCE_CMAKE)}:${process.env.PATH}`),
    );
    expect(workspace.host.readFile(`${workspace.roots.build}/is.h`)).toContain("# define P_COMPILER_IS_GNU 1");
  });

  test("warns when a module of CMake's is out of reach, even under QUIET", () => {
    const { diagnostics } = evaluate(
      projectAround("find_package(Hg QUIET)\nfind_package(NeverHeardOf QUIET)"),
      withPath("/nowhere"),
    );
    expect(diagnostics).toMatchObject([
      { id: "unknown-module", severity: "warning", message: expect.stringContaining("FindHg") },
    ]);
  });
});

describe("include", () => {
  test("prefers the project's modules, and keeps each kind of guard", () => {
    const guarded = (scope: string) => `include_guard(${scope})\nmessage("> ran ${scope}")`;
    const all = "include(Plain)\ninclude(Folder)\ninclude(Everywhere)";
    showsAsCMake(
      `set(CMAKE_MODULE_PATH \${S})
      include(CTest RESULT_VARIABLE own)
      include(Absent OPTIONAL RESULT_VARIABLE absent)
      include(\${CMAKE_ROOT}/Modules/GNUInstallDirs.cmake)
      show(own absent CMAKE_INSTALL_BINDIR)
      add_subdirectory(sub)
      function(again)\n${all}\nendfunction()
      again()
      again()`,
      {
        "CTest.cmake": "",
        "Plain.cmake": guarded(""),
        "Folder.cmake": guarded("DIRECTORY"),
        "Everywhere.cmake": guarded("GLOBAL"),
        "sub/CMakeLists.txt": all,
      },
    );
  });

  test("names a module that is nowhere", () => {
    expect(() => evaluate(projectAround("include(UseJava)"), withPath("/nowhere"))).toThrow(
      "there is no module named UseJava",
    );
  });
});
