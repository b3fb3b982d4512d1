cmake_minimum_required(VERSION 3.16)
project(orbit LANGUAGES C)

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
find_package(Maths REQUIRED)
find_package(Threads REQUIRED)
find_package(Ephemeris CONFIG QUIET)

add_executable(orbit main.c)
target_link_libraries(orbit PRIVATE Maths::Maths Threads::Threads $<TARGET_NAME_IF_EXISTS:Ephemeris::Ephemeris>)

enable_testing()
add_test(NAME takes_a_root COMMAND orbit)
