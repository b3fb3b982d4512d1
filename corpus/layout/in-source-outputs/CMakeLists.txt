cmake_minimum_required(VERSION 3.16)
project(almanac VERSION 2.1 LANGUAGES C)

# A project that treats its source tree as the place for results.
configure_file(version.h.in ${CMAKE_SOURCE_DIR}/include/version.h)
set(EXECUTABLE_OUTPUT_PATH ${CMAKE_SOURCE_DIR}/bin)
set(LIBRARY_OUTPUT_PATH ${CMAKE_SOURCE_DIR}/lib)

include_directories(include)
add_library(edition edition.c)
add_executable(almanac main.c)
target_link_libraries(almanac edition)

enable_testing()
add_test(NAME runs_in_place COMMAND bin/almanac WORKING_DIRECTORY ${CMAKE_SOURCE_DIR})
