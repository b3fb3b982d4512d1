import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { evaluate } from "../../../harness/evaluate.js";
import { temporaryFolder } from "../../../harness/folders.js";
import { REFERENCE_CMAKE } from "../../../harness/reference-cmake.js";

const PRELUDE = `
project(p C)
set(CMAKE_BUILD_TYPE Release)
function(show)
  if(DEFINED v)
    string(REPLACE "\${CMAKE_BINARY_DIR}" "<build>" v "\${v}")
    message(STATUS "> \${ARGV}: [\${v}]")
  else()
    message(STATUS "> \${ARGV}: unset")
  endif()
endfunction()
macro(ask)
  get_property(v \${ARGV})
  show(\${ARGV})
endmacro()
macro(ask_target target)
  foreach(name \${ARGN})
    get_target_property(v \${target} \${name})
    show(\${target} \${name})
  endforeach()
endmacro()
`;

const QUESTIONS = `
set_property(GLOBAL PROPERTY G a b)
set_property(GLOBAL APPEND PROPERTY G c)
set_property(GLOBAL APPEND_STRING PROPERTY G d)
ask(GLOBAL PROPERTY G)
set_property(GLOBAL PROPERTY G)
ask(GLOBAL PROPERTY G SET)
get_cmake_property(v G)
show(cmake)
foreach(name ENABLED_LANGUAGES CMAKE_ROLE GENERATOR_IS_MULTI_CONFIG IN_TRY_COMPILE TARGET_SUPPORTS_SHARED_LIBS CMAKE_C_KNOWN_FEATURES CMAKE_CXX_KNOWN_FEATURES)
  ask(GLOBAL PROPERTY \${name})
endforeach()

define_property(TARGET PROPERTY UP INHERITED BRIEF_DOCS a b FULL_DOCS c)
define_property(TARGET PROPERTY MY_SEED INITIALIZE_FROM_VARIABLE THE_MY_SEED)
set(THE_MY_SEED 7)
set_directory_properties(PROPERTIES UP top)
foreach(question DEFINED BRIEF_DOCS FULL_DOCS)
  ask(TARGET PROPERTY UP \${question})
  ask(SOURCE PROPERTY UP \${question})
endforeach()

foreach(name INCLUDE_DIRECTORIES COMPILE_DEFINITIONS COMPILE_OPTIONS LINK_OPTIONS LINK_DIRECTORIES EXCLUDE_FROM_ALL)
  ask(DIRECTORY PROPERTY \${name})
endforeach()
include_directories(one two/)
add_definitions(-DA -Wall -DB=1)
remove_definitions(-DA)
link_directories(lib)
link_libraries(m)
set(CMAKE_DEBUG_POSTFIX d)
set(CMAKE_RELEASE_POSTFIX r)
set(CMAKE_C_STANDARD 11)
add_library(objects OBJECT a.c)
add_library(archive a.c $<TARGET_OBJECTS:objects>)
add_library(shared SHARED EXCLUDE_FROM_ALL a.c)
add_library(headers INTERFACE)
add_library(ns::archive ALIAS archive)
add_library(outside SHARED IMPORTED)
set_target_properties(outside PROPERTIES IMPORTED_CONFIGURATIONS DEBUG IMPORTED_LOCATION_DEBUG /opt/libd.so)
add_custom_target(chore)
add_dependencies(archive chore objects)
target_link_libraries(archive PRIVATE dl -pthread debug z PUBLIC optimized rt)
target_link_libraries(shared archive)
target_include_directories(archive SYSTEM BEFORE PUBLIC first $<1:second>)
target_compile_definitions(archive PUBLIC -DX INTERFACE Y)
target_compile_features(archive PUBLIC c_std_17)
target_sources(archive PUBLIC b.c INTERFACE FILE_SET mine TYPE HEADERS FILES a.h)
target_precompile_headers(shared PRIVATE a.h <stdio.h>)
add_subdirectory(sub EXCLUDE_FROM_ALL)
foreach(target archive ns::archive shared headers outside chore)
  ask_target(\${target} NAME TYPE IMPORTED IMPORTED_GLOBAL ALIASED_TARGET ALIAS_GLOBAL SOURCE_DIR BINARY_DIR SOURCES UP MY_SEED
    INTERFACE_SOURCES LINK_LIBRARIES INTERFACE_LINK_LIBRARIES INCLUDE_DIRECTORIES INTERFACE_INCLUDE_DIRECTORIES
    INTERFACE_SYSTEM_INCLUDE_DIRECTORIES COMPILE_DEFINITIONS INTERFACE_COMPILE_DEFINITIONS LINK_DIRECTORIES
    DEBUG_POSTFIX RELEASE_POSTFIX C_STANDARD POSITION_INDEPENDENT_CODE EXCLUDE_FROM_ALL MANUALLY_ADDED_DEPENDENCIES
    HEADER_SETS INTERFACE_HEADER_SETS HEADER_SET_mine HEADER_DIRS_mine HEADER_SET PRECOMPILE_HEADERS SYSTEM OUTPUT_NAME
    INSTALL_RPATH SKIP_BUILD_RPATH)
endforeach()
ask_target(outside LOCATION LOCATION_RELEASE)
foreach(name INCLUDE_DIRECTORIES COMPILE_DEFINITIONS SUBDIRECTORIES BUILDSYSTEM_TARGETS IMPORTED_TARGETS
    PARENT_DIRECTORY EXCLUDE_FROM_ALL INCLUDE_REGULAR_EXPRESSION)
  ask(DIRECTORY PROPERTY \${name})
  ask(DIRECTORY sub PROPERTY \${name})
endforeach()
get_directory_property(v DIRECTORY sub DEFINITION inner)
show(definition)

set_source_files_properties(a.c PROPERTIES MINE 1)
set_source_files_properties(made.c GENERATED)
set_property(SOURCE a.c DIRECTORY sub PROPERTY MINE 2)
ask(SOURCE \${CMAKE_SOURCE_DIR}/a.c PROPERTY MINE)
ask(SOURCE a.c DIRECTORY sub PROPERTY MINE)
foreach(file a.c b.c made.c unheard.c)
  foreach(name GENERATED LANGUAGE MINE)
    get_source_file_property(v \${file} \${name})
    show(\${file} \${name})
  endforeach()
endforeach()
ask(SOURCE a.c PROPERTY LOCATION)
ask(SOURCE made.c PROPERTY LOCATION)
aux_source_directory(. v)
show(aux)

add_test(NAME t COMMAND true)
set_tests_properties(t PROPERTIES LABELS a)
set_property(TEST t APPEND PROPERTY LABELS b)
get_test_property(t LABELS v)
show(test)
get_test_property(t TIMEOUT v)
show(test)
ask(DIRECTORY PROPERTY TESTS)

set(choice a CACHE STRING "Pick one")
set_property(CACHE choice PROPERTY STRINGS a b)
set_property(CACHE choice APPEND PROPERTY VALUE b)
foreach(name VALUE TYPE HELPSTRING STRINGS ADVANCED)
  ask(CACHE choice PROPERTY \${name})
endforeach()
ask(CACHE absent PROPERTY VALUE SET)
add_library(bare \${CMAKE_CURRENT_SOURCE_DIR}/bare.c)
set_property(SOURCE bare PROPERTY COMPILE_FLAGS -DBARE)
ask(SOURCE \${CMAKE_CURRENT_SOURCE_DIR}/bare.c PROPERTY COMPILE_FLAGS)
ask(VARIABLE PROPERTY choice)
`;

test.for(["3.5", "4.3"])("properties have CMake's values under the policies of %s", (version) => {
  const { folder, printed } = evaluate({
    "CMakeLists.txt": `cmake_minimum_required(VERSION ${version})${PRELUDE}${QUESTIONS}`,
    "sub/CMakeLists.txt":
      "set(inner here)\ninclude_directories(three)\nget_directory_property(v LISTFILE_STACK)\nshow(stack)",
    "a.c": "",
    "b.c": "",
    "bare.c": "",
    "a.h": "",
  });
  const real = spawnSync(REFERENCE_CMAKE, ["-S", folder, "-B", temporaryFolder()], { encoding: "utf8" });
  const answers = (output: string) => output.split("\n").filter((line) => line.startsWith("-- > "));
  expect(answers(real.stdout).at(-1)).toContain("VARIABLE");
  expect(answers(printed.stdout)).toEqual(answers(real.stdout));
});
