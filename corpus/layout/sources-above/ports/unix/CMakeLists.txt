cmake_minimum_required(VERSION 3.16)
project(beacon LANGUAGES C)

add_subdirectory(../../common common)

add_executable(beacon ../../main.c)
target_link_libraries(beacon PRIVATE common)

enable_testing()
add_test(NAME blinks COMMAND beacon)
