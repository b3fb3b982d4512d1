cmake_minimum_required(VERSION 3.16)
project(stamped LANGUAGES C)

# Runs on every build and declares no output. The header changes only when REVISION does.
add_custom_target(revision
  COMMAND sed "s/.*/#define REVISION &/" ${PROJECT_SOURCE_DIR}/REVISION > revision.tmp
  COMMAND ${CMAKE_COMMAND} -E copy_if_different revision.tmp revision.h
  COMMAND ${CMAKE_COMMAND} -E remove revision.tmp
  VERBATIM)

add_executable(stamped main.c)
target_include_directories(stamped PRIVATE ${PROJECT_BINARY_DIR})
add_dependencies(stamped revision)

enable_testing()
add_test(NAME knows_its_revision COMMAND stamped)
