// Constructs of public projects on which a conversion once differed, each held against real CMake.
import { expect, test } from "vitest";
import { verify } from "../../src/index.js";
import { C_PROJECT, MAIN } from "../harness/converted.js";
import { type Files, temporaryFolder } from "../harness/folders.js";
import { REFERENCE_CMAKE } from "../harness/reference-cmake.js";

interface Case {
  readonly code: string;
  readonly files?: Files;
  /** Whether the fault shows only in a build. */
  readonly builds?: boolean;
}

const CASES: Record<string, Case> = {
  "a test whose program is not built by default": {
    code: "enable_testing()\nadd_executable(p EXCLUDE_FROM_ALL main.c)\nadd_test(NAME t COMMAND p)",
    builds: true,
  },
  "link folders that a toolchain adds to every link": {
    code: `set(CMAKE_C_STANDARD_LINK_DIRECTORIES /opt/standard /opt/own)
      add_executable(p main.c)
      target_link_directories(p PRIVATE /opt/own /opt/other)`,
  },
  "relocatable unity files": {
    code: "add_subdirectory(sub)",
    files: {
      "sub/CMakeLists.txt":
        "add_library(l a.c b.c)\nset_target_properties(l PROPERTIES UNITY_BUILD ON UNITY_BUILD_RELOCATABLE ON)",
      "sub/a.c": "#include <top.h>\n",
      "sub/b.c": "int b;\n",
      "top.h": "int top;\n",
    },
    builds: true,
  },
  "files whose names end in an ampersand": {
    code: `configure_file(main.c one& COPYONLY)
      file(COPY data DESTINATION .)`,
    files: { "data/a": "", "data/b": "", "data/c": "", "data/y&": "" },
    builds: true,
  },
  "the GNU assembler as a language": {
    code: `include(CheckLanguage)
      check_language(ASM-ATT)
      enable_language(ASM-ATT)
      add_library(l SHARED main.c f.s)
      target_compile_definitions(l PRIVATE IGNORED=1)
      target_include_directories(l SYSTEM PRIVATE inc)
      add_library(alone STATIC g.asm)`,
    files: { "f.s": '.include "f.inc"\n', "inc/f.inc": ".data\n.byte 1\n", "g.asm": ".data\n.byte 2\n" },
    builds: true,
  },
  "compilers that the project prefers": {
    code: `set(CMAKE_CXX_COMPILER_NAMES no-such-compiler g++ c++)
      enable_language(CXX)
      add_executable(p main.c)
      string(MD5 found \${CMAKE_CXX_COMPILER})
      target_compile_definitions(p PRIVATE FOUND=\${found})`,
  },
  "a TYPE without a value, and INCLUDES without DESTINATION": {
    code: `add_library(l SHARED main.c)
      install(TARGETS l EXPORT e TYPE LIBRARY DESTINATION shelf INCLUDES \${CMAKE_SOURCE_DIR})
      install(EXPORT e DESTINATION shelf)`,
    builds: true,
  },
  "a check's libraries with blanks around them": {
    code: `include(CheckFunctionExists)
      set(CMAKE_REQUIRED_LIBRARIES " ")
      check_function_exists(puts HAVE_PUTS)
      set(CMAKE_REQUIRED_LIBRARIES " m ")
      check_function_exists(sin HAVE_SIN)
      add_executable(p main.c)
      target_compile_definitions(p PRIVATE PUTS=\${HAVE_PUTS} SIN=\${HAVE_SIN})`,
  },
  "a checked flag that a target also gets from a library": {
    code: `include(CheckCCompilerFlag)
      check_c_compiler_flag(-fno-math-errno HAVE_FLAG)
      if(HAVE_FLAG)
        list(APPEND flags -fno-math-errno)
      endif()
      add_library(base INTERFACE)
      target_compile_options(base INTERFACE -Wall \${flags})
      add_executable(p main.c)
      target_compile_options(p PRIVATE \${flags})
      target_link_libraries(p base)`,
  },
  "a flag that names a missing folder above the project": {
    code: "add_executable(p main.c)\ntarget_include_directories(p PRIVATE ${CMAKE_SOURCE_DIR}/../nowhere)",
  },
  "a look for one of CMake's modules before including it": {
    code: `add_executable(p main.c)
      foreach(name CheckIncludeFile FindHg Teapot)
        if(EXISTS \${CMAKE_ROOT}/Modules/\${name}.cmake)
          target_compile_definitions(p PRIVATE HAVE_\${name})
        endif()
      endforeach()`,
  },
  "a rule without commands for another directory's program": {
    code: "add_executable(p main.c)\nadd_subdirectory(sub)",
    files: { "sub/CMakeLists.txt": "add_custom_command(OUTPUT ../p MISSPELT cd)\nadd_custom_target(run COMMAND ../p DEPENDS ../p)" },
  },
  "a wrapper of a module's command that is defined after each include": {
    code: `add_executable(p main.c)
      foreach(round 1 2)
        include(CMakeDependentOption)
        macro(cmake_dependent_option name)
          _cmake_dependent_option(\${name} "" ON UNIX OFF)
        endmacro()
      endforeach()
      cmake_dependent_option(TEA)
      target_compile_definitions(p PRIVATE TEA=\${TEA})`,
  },
  "paths in the cache": {
    code: `add_executable(p main.c)
      set(FOLDER include/tea/ CACHE PATH "")
      set(FILES "a//b;c/" CACHE FILEPATH "")
      file(WRITE \${CMAKE_BINARY_DIR}/paths.txt "\${FOLDER} \${FILES}")`,
  },
  "what modules leave behind, and the order of a directory's tests": {
    code: `include(CTest)
      include(GenerateExportHeader)
      add_library(p main.c)
      generate_export_header(p)
      add_test(second true)
      add_test(first true)
      get_directory_property(tests TESTS)
      get_filename_component(coverage "\${COVERAGE_COMMAND}" NAME)
      target_compile_definitions(p PRIVATE "A=\${COMPILER_HAS_HIDDEN_VISIBILITY}" "B=\${COMPILER_HAS_HIDDEN_INLINE_VISIBILITY}")
      file(WRITE \${CMAKE_BINARY_DIR}/seen.txt "\${tests} \${coverage}")`,
  },
  "a test whose framework looks at __FILE__": {
    code: "enable_testing()\nadd_subdirectory(tests)",
    files: {
      "tests/CMakeLists.txt": "add_executable(t t.c)\nadd_test(NAME t COMMAND t)",
      "tests/framework.h": "#define HERE __FILE__\n",
      "tests/t.c": '#include <stdio.h>\n#include "framework.h"\nint main(void) { return !fopen(HERE, "r"); }\n',
    },
    builds: true,
  },
  "a library in a cycle that the others wait for": {
    code: `add_custom_command(OUTPUT made.h COMMAND \${CMAKE_COMMAND} -E touch made.h)
      add_library(maker other.c made.h)
      add_library(one one.c)
      add_library(two other.c)
      target_include_directories(one PRIVATE \${CMAKE_BINARY_DIR})
      target_link_libraries(maker two)
      target_link_libraries(one two)
      target_link_libraries(two one)
      add_dependencies(one maker)
      add_dependencies(two maker)
      add_executable(p main.c)
      target_link_libraries(p one)`,
    files: { "one.c": '#include "made.h"\nint one;\n', "other.c": "typedef int other;\n" },
    builds: true,
  },
  "a build event that depends on what does not exist": {
    code: `add_custom_target(t ALL)
      add_custom_command(TARGET t POST_BUILD COMMAND true DEPENDS \${CMAKE_SOURCE_DIR}/absent)
      add_executable(p main.c)`,
  },
  "an export set that gets its targets last": {
    code: `install(EXPORT set DESTINATION lib)
      export(EXPORT set)
      add_executable(p main.c)
      install(TARGETS p EXPORT set)
      add_library(l SHARED main.c)
      install(TARGETS l EXPORT links LIBRARY NAMELINK_ONLY)
      install(EXPORT links DESTINATION lib)`,
  },
  "properties that are inherited, appended to a source named twice, or kept in the cache": {
    code: `define_property(TARGET PROPERTY TITLE INHERITED)
      set_directory_properties(PROPERTIES TITLE inherited)
      cmake_policy(SET CMP0073 OLD)
      add_executable(p main.c)
      set_property(SOURCE main.c main.c APPEND PROPERTY COMPILE_OPTIONS -Wall)
      add_library(old STATIC main.c)
      target_link_libraries(old PRIVATE m debug dl INTERFACE rt)
      set_target_properties(old PROPERTIES VERIFY_INTERFACE_HEADER_SETS ON LINK_LIBRARY_OVERRIDE $<$<LINK_LANGUAGE:C>:DEFAULT,m>)
      target_sources(old PUBLIC FILE_SET HEADERS FILES sub/old.h)
      file(GLOB folders RELATIVE \${CMAKE_SOURCE_DIR} sub/ s*/)
      file(GENERATE OUTPUT seen.txt CONTENT "$<TARGET_PROPERTY:p,TITLE> \${old_LIB_DEPENDS} \${folders}")
      file(GLOB folders sub/)
      target_compile_definitions(p PRIVATE NONE=\${folders})`,
    files: { "sub/old.h": "" },
  },
  "generated files whose last line has no ending": {
    code: `add_executable(p main.c)
      file(GENERATE OUTPUT read.txt INPUT lines.txt)
      file(GENERATE OUTPUT empty.txt INPUT empty.txt)
      file(GENERATE OUTPUT styled.txt CONTENT "a\\nb" NEWLINE_STYLE CRLF)
      file(GENERATE OUTPUT ended.txt CONTENT "a\\n" NEWLINE_STYLE LF)
      file(GENERATE OUTPUT nothing.txt CONTENT "" NEWLINE_STYLE LF)
      file(GENERATE OUTPUT plain.txt CONTENT "a")`,
    files: { "lines.txt": "a\r\nb", "empty.txt": "" },
  },
  "configurations of imported targets, under both ways of choosing": {
    code: `foreach(policy OLD NEW)
        cmake_policy(SET CMP0200 \${policy})
        add_library(listed\${policy} INTERFACE IMPORTED)
        set_target_properties(listed\${policy} PROPERTIES IMPORTED_CONFIGURATIONS "ONE;TWO"
          INTERFACE_COMPILE_DEFINITIONS "$<$<CONFIG:one>:ONE>;$<$<CONFIG:two>:TWO>")
        add_library(located\${policy} STATIC IMPORTED)
        set_target_properties(located\${policy} PROPERTIES IMPORTED_CONFIGURATIONS "ONE;TWO"
          IMPORTED_LOCATION \${CMAKE_SOURCE_DIR}/any.a IMPORTED_LOCATION_ONE \${CMAKE_SOURCE_DIR}/one.a)
        add_executable(p\${policy} main.c)
        target_link_libraries(p\${policy} listed\${policy} located\${policy})
      endforeach()
      set_property(TARGET pOLD PROPERTY LINK_WARNING_AS_ERROR DRIVER)
      set_property(TARGET pNEW PROPERTY LINK_WARNING_AS_ERROR LINKER)`,
    files: { "any.a": "", "one.a": "" },
  },
  "a whole archive in a cycle of libraries": {
    code: `add_library(one STATIC main.c)
      add_library(two STATIC main.c)
      target_link_libraries(one PRIVATE two)
      target_link_libraries(two PRIVATE one)
      add_executable(p main.c)
      target_link_libraries(p $<LINK_LIBRARY:WHOLE_ARCHIVE,one>)`,
  },
  "the compiler in the environment": {
    code: `add_executable(p main.c)
      execute_process(COMMAND sh -c "basename $CC" OUTPUT_VARIABLE name OUTPUT_STRIP_TRAILING_WHITESPACE)
      target_compile_definitions(p PRIVATE NAME=\${name})`,
  },
  "a generated file that follows the policy at its call": {
    code: `add_library(l INTERFACE)
      target_link_libraries(l INTERFACE m)
      add_executable(p main.c)
      target_link_libraries(p l)
      foreach(policy OLD NEW)
        cmake_policy(SET CMP0189 \${policy})
        file(GENERATE OUTPUT \${policy}.txt CONTENT $<TARGET_PROPERTY:p,LINK_LIBRARIES>)
      endforeach()`,
  },
  "a package that finds another before it uses its own prefix": {
    code: `find_package(Outer REQUIRED PATHS \${CMAKE_SOURCE_DIR})
      add_executable(p main.c)
      target_compile_definitions(p PRIVATE SEEN=\${seen})`,
    files: {
      "OuterConfig.cmake":
        "set(PACKAGE_PREFIX_DIR outer)\nfind_package(Inner PATHS ${CMAKE_SOURCE_DIR})\nset(seen ${PACKAGE_PREFIX_DIR})",
      "InnerConfig.cmake": "set(PACKAGE_PREFIX_DIR inner)",
    },
  },
};

test.for(Object.entries(CASES))("%s", async ([, { code, files, builds }]) => {
  const source = temporaryFolder({ "CMakeLists.txt": `${C_PROJECT}${code}\n`, "main.c": MAIN, ...files });
  const { ok, diagnostics, trials } = await verify({ source, cmake: REFERENCE_CMAKE, quick: !builds });
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  expect(trials.flatMap(({ differences }) => differences)).toEqual([]);
  expect(ok).toBe(true);
});
