cmake_minimum_required(VERSION 3.10)
project(rounding LANGUAGES C)

# This holds for this directory alone, whatever the project around it chose.
set(CMAKE_BUILD_TYPE Release)

set(ROUNDING_STEP 10 CACHE STRING "What amounts are rounded to")
configure_file(step.h.in step.h)

add_library(rounding STATIC rounding.c)
add_library(rounding::rounding ALIAS rounding)
target_include_directories(rounding PRIVATE ${PROJECT_BINARY_DIR})
