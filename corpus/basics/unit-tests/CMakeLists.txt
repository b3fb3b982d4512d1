cmake_minimum_required(VERSION 3.16)
project(stack LANGUAGES C)

include(CTest)

# The code under test.
add_library(stack src/stack.c)
target_include_directories(stack PUBLIC src)

if(BUILD_TESTING)
  add_subdirectory(tests)
endif()
