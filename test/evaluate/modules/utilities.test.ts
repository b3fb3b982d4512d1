import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { evaluate } from "../../harness/evaluate.js";
import { projectAround, showsAsCMake } from "../../harness/same-as-cmake.js";

describe("GNUInstallDirs", () => {
  const names = ["BINDIR", "SYSCONFDIR", "RUNSTATEDIR", "LIBDIR", "DATADIR", "DOCDIR"];
  const show = `include(GNUInstallDirs)\nshow(${names.map((name) => `CMAKE_INSTALL_${name} CMAKE_INSTALL_FULL_${name}`).join(" ")})`;

  test.each(["/usr/local", "/usr", "/", "/opt/sample"])("with the prefix %s", (prefix) => {
    const definitions = { CMAKE_INSTALL_PREFIX: prefix, CMAKE_INSTALL_DATAROOTDIR: "data" };
    showsAsCMake(show, {}, { definitions });
    showsAsCMake(`cmake_policy(VERSION 4.1)\n${show}`, {}, { definitions });
  });
});

describe("CMakePackageConfigHelpers", () => {
  test("version files answer every request as CMake's do", () => {
    const requests = "1 2 2.3 2.3.4 2.3.4.9 2.3.5 2.2 3 2...3 2...<3 2.3...<2.4 2.3...2.4 1...2.3.4 2.3...<2.3.4";
    showsAsCMake(`include(CMakePackageConfigHelpers)
      foreach(kind AnyNewerVersion SameMajorVersion SameMinorVersion ExactVersion)
        set(folder \${CMAKE_BINARY_DIR}/\${kind})
        file(WRITE \${folder}/FooConfig.cmake "")
        write_basic_package_version_file(\${folder}/FooConfigVersion.cmake VERSION 2.3.4 COMPATIBILITY \${kind})
        foreach(request ${requests} "2.3.4;EXACT" "2.3;EXACT")
          unset(Foo_DIR CACHE)
          find_package(Foo \${request} QUIET PATHS \${folder} NO_DEFAULT_PATH)
          message("> \${kind} \${request} \${Foo_FOUND}")
        endforeach()
      endforeach()`);
  });

  test("a configured package finds its prefix and checks its components", () => {
    showsAsCMake(
      `include(CMakePackageConfigHelpers)
      set(NEAR include)
      set(WHOLE \${CMAKE_INSTALL_PREFIX}/share)
      file(MAKE_DIRECTORY \${CMAKE_BINARY_DIR}/moved/include)
      configure_package_config_file(in moved/lib/cmake/Foo/FooConfig.cmake INSTALL_DESTINATION lib/cmake/Foo PATH_VARS NEAR WHOLE)
      find_package(Foo QUIET COMPONENTS gone PATHS \${CMAKE_BINARY_DIR}/moved)
      show(Foo_FOUND headers data)`,
      {
        in: '@PACKAGE_INIT@\nset_and_check(headers "@PACKAGE_NEAR@")\nset(data "@PACKAGE_WHOLE@")\ncheck_required_components(Foo)',
      },
    );
  });
});

test("cmake_dependent_option", () => {
  showsAsCMake(
    `include(CMakeDependentOption)
    set(YES_ ON)
    cmake_dependent_option(A "" ON "YES_;NOT NO_" OFF)
    cmake_dependent_option(B "" ON "YES_ AND (NO_ OR NOT YES_)" hidden)
    cmake_dependent_option(C "" ON YES_ ON)
    cmake_dependent_option(D "" OFF NO_ OFF)
    get_property(type CACHE D PROPERTY TYPE)
    show(A B C D type)`,
    {},
    { definitions: { C: "OFF", D: "ON" } },
  );
});

test("feature_summary", () => {
  showsAsCMake(`include(FeatureSummary)
    find_package(Absent 2 CONFIG)
    set_package_properties(Absent PROPERTIES URL u DESCRIPTION d PURPOSE p TYPE RECOMMENDED)
    add_feature_info(Fast ON "goes fast")
    add_feature_info(Safe "ON;OFF" "is safe")
    feature_summary(WHAT ALL VAR all)
    feature_summary(WHAT ENABLED_FEATURES DESCRIPTION "On:" VAR one)
    string(REPLACE "\\n" "|" text "\${all}\${one}")
    show(text)`);
});

test("an export header defines each macro for a shared and for a static build", () => {
  const code =
    "include(GenerateExportHeader)\nadd_library(my-lib SHARED a.c)\ngenerate_export_header(my-lib PREFIX_NAME X_)";
  const { workspace } = evaluate(projectAround(code, { "a.c": "" }, "C"));
  const expand = (...flags: string[]) =>
    execFileSync("gcc", ["-E", "-P", "-include", `${workspace.roots.build}/my-lib_export.h`, ...flags, "-"], {
      input: "[X_MY_LIB_EXPORT|X_MY_LIB_DEPRECATED_NO_EXPORT]",
      encoding: "utf8",
    }).replace(/\s/g, "");
  expect(expand()).toBe(
    '[__attribute__((visibility("default")))|__attribute__((visibility("hidden")))__attribute__((__deprecated__))]',
  );
  expect(expand("-DX_MY_LIB_STATIC_DEFINE")).toBe("[|__attribute__((__deprecated__))]");
});

test("CTest and CPack say what is left out", () => {
  const { model, variable } = evaluate(
    projectAround("include(CTest)\ninclude(CPack)\ninclude(CPack)\ncpack_add_component(x)"),
  );
  expect(model.leftOut.map(({ id }) => id)).toEqual(["dashboards-left-out", "cpack-left-out"]);
  expect([variable("BUILD_TESTING"), variable("CPACK_PACKAGE_VERSION")]).toEqual(["ON", "1.2.3"]);
});

test("gtest_add_tests names the cases as CMake does", () => {
  showsAsCMake(
    "include(GoogleTest)\nenable_testing()\ngtest_add_tests(TARGET program SOURCES cases.cc TEST_PREFIX p. TEST_LIST names)\nshow(names)",
    {
      "cases.cc":
        "TEST(A, one) {}\nTEST_F(B,\n  two) {}\nTEST_P(C, three) {}\nTYPED_TEST(D, four) {}\nTEST(E, DISABLED_five) {}\n",
    },
  );
});
