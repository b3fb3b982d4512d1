cmake_minimum_required(VERSION 3.16)
project(notes LANGUAGES C)

# No source includes these headers itself.
add_library(notes STATIC length.c)
target_precompile_headers(notes PRIVATE <string.h> common.h)

add_executable(count main.c plain.c)
target_precompile_headers(count REUSE_FROM notes)
set_source_files_properties(plain.c PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
target_link_libraries(count PRIVATE notes)

enable_testing()
add_test(NAME counts COMMAND count)
