cmake_minimum_required(VERSION 3.24)
project(codec LANGUAGES C)

# Compiled once, for a static and a shared library of one name.
add_library(objects OBJECT codec.c)
set_target_properties(objects PROPERTIES POSITION_INDEPENDENT_CODE ON)
add_library(codec_static STATIC $<TARGET_OBJECTS:objects>)
add_library(codec_shared SHARED $<TARGET_OBJECTS:objects>)
set_target_properties(codec_static codec_shared PROPERTIES OUTPUT_NAME codec)

# Nothing refers to this archive's member, which registers itself.
add_library(formats STATIC format.c)

enable_testing()
foreach(kind static shared)
  add_executable(list_${kind} main.c)
  target_link_libraries(list_${kind} PRIVATE $<LINK_LIBRARY:WHOLE_ARCHIVE,formats> codec_${kind})
  add_test(NAME ${kind} COMMAND list_${kind})
endforeach()
