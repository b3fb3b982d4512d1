import { execFileSync } from "node:child_process";
import { test } from "vitest";
import { type Files, temporaryFolder } from "../../harness/folders.js";
import { expectCommandsOfCMake } from "./commands.js";

/** A project with each case as a subdirectory, since real CMake takes long to start. */
function compare(version: string, cases: Record<string, string>, definitions: Record<string, string> = {}) {
  const top = [`cmake_minimum_required(VERSION ${version})`, "project(cases C CXX ASM)"];
  const files: Files = {};
  for (const [name, listfile] of Object.entries(cases)) {
    top.push(`add_subdirectory(${name})`);
    files[`${name}/CMakeLists.txt`] = listfile.replaceAll("@_", `${name}_`);
    for (const source of ["a.c", "b.c", "c.c", "x.cpp", "y.cpp", "s.S", "h.h"]) files[`${name}/${source}`] = "";
  }
  expectCommandsOfCMake({ ...files, "CMakeLists.txt": top.join("\n") }, definitions);
}

const COMPILING = {
  directory: `
    add_definitions(-DONE -DTWO=2 -Wall "-DA -DB" -DGONE -funroll-loops [[-DTEXT="a b"]])
    remove_definitions(-DGONE -funroll-loops)
    add_compile_options(-O1)
    include_directories(first)
    add_library(@_early a.c)
    include_directories(BEFORE second third)
    include_directories(SYSTEM /opt/system)
    add_compile_options(-O2)
    add_compile_definitions(LATE)
    link_libraries(m)
    link_directories(/opt/lib)
    add_link_options(-s)
    set(CMAKE_INCLUDE_CURRENT_DIR ON)
    set(CMAKE_C_FLAGS "-pipe '-DQ=x y'")
    set(CMAKE_C_FLAGS_DEBUG "-g3")
    set(CMAKE_C_STANDARD_INCLUDE_DIRECTORIES /opt/standard)
    add_executable(@_late a.c s.S)`,
  vendored: `
    set(CMAKE_BUILD_TYPE MinSizeRel)
    set(CMAKE_MINSIZEREL_POSTFIX _small)
    add_library(@_lib a.c)
    target_compile_definitions(@_lib PRIVATE TYPE=$<CONFIG> $<$<CONFIG:Debug>:CHECKED>)`,
  definitions: `
    add_library(@_lib SHARED a.c)
    target_compile_definitions(@_lib PRIVATE -DDASH "F(x)=x" "H=#" "P -DQ=1" EMPTY= "" [[S="a\\;b"]])`,
  sources: `
    add_library(@_lib a.c b.c c.c h.h x.cpp)
    set_source_files_properties(a.c PROPERTIES COMPILE_FLAGS "-O1 -g" COMPILE_DEFINITIONS "Z;A" INCLUDE_DIRECTORIES /opt/s)
    set_property(SOURCE \${CMAKE_CURRENT_SOURCE_DIR}/a.c APPEND PROPERTY COMPILE_OPTIONS $<$<CONFIG:Debug>:-Og>)
    set_source_files_properties(b.c PROPERTIES LANGUAGE CXX)
    set_source_files_properties(c.c PROPERTIES HEADER_FILE_ONLY ON)
    add_library(@_interface INTERFACE)
    target_sources(@_interface INTERFACE \${CMAKE_CURRENT_SOURCE_DIR}/y.cpp INTERFACE FILE_SET HEADERS FILES h.h)
    target_link_libraries(@_lib PRIVATE @_interface)`,
  properties: `
    add_library(@_lib a.c)
    target_include_directories(@_lib INTERFACE /opt/lent)
    set_property(TARGET @_lib PROPERTY INTERFACE_POSITION_INDEPENDENT_CODE ON)
    set_target_properties(@_lib PROPERTIES COMPATIBLE_INTERFACE_NUMBER_MAX LEVEL INTERFACE_LEVEL 3)
    add_library(@_objects OBJECT a.c)
    target_link_libraries(@_objects @_lib)
    add_library(@_outer INTERFACE)
    target_link_libraries(@_outer INTERFACE @_lib)
    add_executable(@_borrower a.c)
    target_include_directories(@_borrower PRIVATE $<TARGET_PROPERTY:@_outer,INTERFACE_INCLUDE_DIRECTORIES>)
    add_executable(@_user a.c)
    target_link_libraries(@_user @_outer)
    target_compile_definitions(@_user PRIVATE LEVEL=$<TARGET_PROPERTY:LEVEL>)
    set_target_properties(@_user PROPERTIES COMPILE_WARNING_AS_ERROR ON INTERPROCEDURAL_OPTIMIZATION_DEBUG ON LEVEL 2)`,
  precompiled: `
    add_library(@_lib a.c b.c x.cpp)
    target_precompile_headers(@_lib PRIVATE h.h <stddef.h>)
    set_source_files_properties(b.c PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
    add_library(@_reuser c.c)
    target_precompile_headers(@_reuser REUSE_FROM @_lib)`,
  unity: `
    add_executable(@_app a.c x.cpp b.c c.c y.cpp)
    set_target_properties(@_app PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 2)
    set_source_files_properties(y.cpp PROPERTIES COMPILE_DEFINITIONS ALONE)`,
};

const LINKING = {
  objects: `
    add_library(@_one OBJECT a.c b.c)
    add_library(@_two OBJECT x.cpp)
    add_library(@_three OBJECT y.cpp)
    target_link_libraries(@_two PUBLIC m)
    add_library(@_carrier INTERFACE)
    target_link_libraries(@_carrier INTERFACE $<TARGET_OBJECTS:@_three>)
    add_executable(@_quiet c.c)
    target_link_libraries(@_quiet $<LINK_ONLY:@_two>)
    add_library(@_archive $<TARGET_OBJECTS:@_one>)
    add_executable(@_app $<TARGET_OBJECTS:@_one> c.c)
    target_link_libraries(@_app @_two @_carrier)`,
  languages: `
    add_library(@_cxx x.cpp)
    add_executable(@_as_cxx a.c)
    add_executable(@_as_c a.c)
    set_property(TARGET @_as_c PROPERTY LINKER_LANGUAGE C)
    target_link_libraries(@_as_cxx @_cxx debug dl optimized rt $<$<LINK_LANGUAGE:CXX>:m>)
    target_link_libraries(@_as_c @_cxx "-L/opt/lib -lone" libtwo.so)`,
  hidden: `
    add_library(@_inner SHARED a.c)
    set_target_properties(@_inner PROPERTIES LIBRARY_OUTPUT_DIRECTORY inner SOVERSION 1)
    add_library(@_outer SHARED a.c)
    target_link_libraries(@_outer PRIVATE @_inner)
    add_executable(@_app a.c)
    set_target_properties(@_app PROPERTIES ENABLE_EXPORTS ON VERSION 2 PREFIX my- SUFFIX .bin)
    target_link_libraries(@_app PRIVATE @_outer)
    add_library(@_plugin MODULE a.c)
    target_link_libraries(@_plugin @_app)`,
  imported: `
    add_library(@_both STATIC IMPORTED)
    set_target_properties(@_both PROPERTIES IMPORTED_CONFIGURATIONS "RELEASE;DEBUG" IMPORTED_LINK_INTERFACE_LANGUAGES CXX
      IMPORTED_LOCATION_RELEASE /opt/r.a IMPORTED_LOCATION_DEBUG /opt/d.a IMPORTED_LINK_INTERFACE_LIBRARIES_DEBUG m)
    add_library(@_mapped SHARED IMPORTED)
    set_target_properties(@_mapped PROPERTIES MAP_IMPORTED_CONFIG_DEBUG "None;Release" IMPORTED_NO_SONAME ON
      IMPORTED_LOCATION_RELEASE /opt/m/libmapped.so)
    add_library(@_named INTERFACE IMPORTED)
    set_property(TARGET @_named PROPERTY IMPORTED_LIBNAME named)
    add_library(@_unknown UNKNOWN IMPORTED)
    set_property(TARGET @_unknown PROPERTY IMPORTED_LOCATION /opt/u/libunknown.so)
    add_executable(@_app a.c)
    target_link_libraries(@_app @_both @_mapped @_named @_unknown)`,
  direct: `
    foreach(name plugin core dropped)
      add_library(@_\${name} a.c)
    endforeach()
    set_property(TARGET @_core PROPERTY INTERFACE_LINK_LIBRARIES_DIRECT @_plugin)
    set_property(TARGET @_core PROPERTY INTERFACE_LINK_LIBRARIES_DIRECT_EXCLUDE @_dropped)
    add_executable(@_app a.c)
    target_link_libraries(@_app @_dropped @_core)
    add_executable(@_explicit a.c)
    target_link_libraries(@_explicit @_core @_plugin)`,
  shadowed: `
    foreach(name wanted user other)
      add_library(@_\${name} SHARED a.c)
    endforeach()
    set_target_properties(@_wanted PROPERTIES OUTPUT_NAME twin LIBRARY_OUTPUT_DIRECTORY first)
    set_target_properties(@_other PROPERTIES OUTPUT_NAME twin)
    add_executable(@_app a.c)
    target_link_libraries(@_app @_user @_wanted)`,
  namesake: `
    add_library(@_lib a.c)
    target_link_libraries(@_lib @_app)
    add_executable(@_app a.c)
    target_link_libraries(@_app @_lib)`,
  conditional: `
    add_library(@_modern INTERFACE)
    target_compile_definitions(@_modern INTERFACE MODERN)
    add_library(@_objects OBJECT IMPORTED)
    set_property(TARGET @_objects PROPERTY IMPORTED_OBJECTS /usr/absent.o)
    add_library(@_lib x.cpp)
    add_library(@_holder OBJECT a.c $<TARGET_OBJECTS:@_objects>)
    target_link_libraries(@_lib $<$<COMPILE_FEATURES:cxx_nullptr>:@_modern>)`,
  rules: `
    string(APPEND CMAKE_C_LINK_EXECUTABLE " -ldl")
    set(CMAKE_C_STANDARD_LIBRARIES -lrt)
    set(CMAKE_EXE_LINKER_FLAGS -static)
    set(CMAKE_SHARED_LINKER_FLAGS_DEBUG -Wl,-O0)
    add_executable(@_app a.c)
    add_library(@_lib SHARED a.c)
    set_target_properties(@_lib PROPERTIES LINK_FLAGS -s LINK_FLAGS_DEBUG -Wl,-x NO_SONAME ON VERSION 1)`,
};

const FEATURES = {
  features: `
    foreach(name one two three four)
      add_library(@_\${name} a.c)
    endforeach()
    target_link_libraries(@_one PUBLIC @_four)
    add_executable(@_whole a.c)
    target_link_libraries(@_whole "$<LINK_LIBRARY:WHOLE_ARCHIVE,@_one,@_two>" @_three)
    add_executable(@_group a.c)
    target_link_libraries(@_group @_three "$<LINK_GROUP:RESCAN,@_one,@_two>" m)
    add_executable(@_override a.c)
    target_link_libraries(@_override @_one)
    set_property(TARGET @_override PROPERTY LINK_LIBRARY_OVERRIDE WHOLE_ARCHIVE,@_four)
    add_library(@_user a.c)
    target_link_libraries(@_user PUBLIC @_two)
    add_executable(@_member a.c)
    target_link_libraries(@_member @_user "$<LINK_GROUP:RESCAN,@_one,@_two>")
    add_library(@_wrapper INTERFACE)
    target_link_libraries(@_wrapper INTERFACE "$<LINK_LIBRARY:WHOLE_ARCHIVE,@_two>")
    add_executable(@_upgraded a.c)
    target_link_libraries(@_upgraded @_two @_wrapper)
    foreach(feature weak strong)
      set(CMAKE_LINK_LIBRARY_USING_\${feature} "-\${feature} <LIBRARY>")
      set(CMAKE_LINK_LIBRARY_USING_\${feature}_SUPPORTED TRUE)
    endforeach()
    set(CMAKE_LINK_LIBRARY_strong_ATTRIBUTES OVERRIDE=weak)
    add_executable(@_ranked a.c)
    target_link_libraries(@_ranked "$<LINK_LIBRARY:weak,@_two,m>" "$<LINK_LIBRARY:strong,@_two>")
    add_executable(@_before a.c)
    target_link_libraries(@_before @_one "$<LINK_GROUP:RESCAN,@_one,@_two>")`,
};

test("compiles and links as CMake does under the newest policies", () => {
  compare("3.25...4.3", { ...COMPILING, ...LINKING, ...FEATURES }, { CMAKE_BUILD_TYPE: "Debug" });
});

test("compiles and links as CMake does under old policies", () => {
  compare("3.5", { ...COMPILING, ...LINKING }, { CMAKE_BUILD_TYPE: "Release" });
});

test("names and links Apple's libraries as CMake does", () => {
  const apple = `
    add_library(@_versioned SHARED a.c)
    set_target_properties(@_versioned PROPERTIES VERSION 1.2.3 SOVERSION 4)
    add_library(@_fixed SHARED a.c)
    set_target_properties(@_fixed PROPERTIES INSTALL_NAME_DIR /opt/lib BUILD_WITH_INSTALL_NAME_DIR ON)
    add_library(@_plain SHARED a.c)
    set_target_properties(@_plain PROPERTIES MACOSX_RPATH OFF MACHO_CURRENT_VERSION 7)
    add_executable(@_app a.c)
    target_link_libraries(@_app @_versioned @_fixed @_plain "-framework Cocoa" /opt/frameworks/Mine.framework)`;
  compare(
    "3.25",
    { apple, objects: LINKING.objects, hidden: LINKING.hidden },
    {
      CMAKE_SYSTEM_NAME: "Darwin",
      CMAKE_C_COMPILER_WORKS: "1",
      CMAKE_CXX_COMPILER_WORKS: "1",
      CMAKE_TRY_COMPILE_TARGET_TYPE: "STATIC_LIBRARY",
      CMAKE_INSTALL_NAME_TOOL: "/bin/true",
    },
  );
});

test("links a library that has no soname by its name", () => {
  const folder = temporaryFolder({ "f.c": "int f;" });
  execFileSync("cc", ["-shared", "f.c", "-o", "libbare.so"], { cwd: folder });
  execFileSync("cc", ["-shared", "f.c", "-o", "libnamed.so", "-Wl,-soname,libnamed.so"], { cwd: folder });
  const outside = `add_executable(app a.c)\ntarget_link_libraries(app ${folder}/libbare.so ${folder}/libnamed.so)`;
  compare("3.25", { outside });
});
