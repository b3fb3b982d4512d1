cmake_minimum_required(VERSION 3.16)
project(atlas LANGUAGES C)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}/lib)
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}/lib/static)

# The second argument gives the folder another name in the build tree.
add_subdirectory(third_party/grid vendor EXCLUDE_FROM_ALL)

add_executable(atlas_cli main.c)
set_target_properties(atlas_cli PROPERTIES OUTPUT_NAME atlas SUFFIX .bin)
target_link_libraries(atlas_cli PRIVATE grid)

enable_testing()
add_test(NAME runs_from_bin COMMAND ./atlas.bin WORKING_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})

install(TARGETS atlas_cli)
