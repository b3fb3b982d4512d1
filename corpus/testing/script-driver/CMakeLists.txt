cmake_minimum_required(VERSION 3.16)
project(shout LANGUAGES C)

add_executable(shout main.c)

# A script runs the program and compares what it prints.
enable_testing()
add_test(NAME shouts COMMAND ${CMAKE_COMMAND}
  -DPROGRAM=$<TARGET_FILE:shout> -DCASE=${PROJECT_SOURCE_DIR}/cases/hello -P ${PROJECT_SOURCE_DIR}/compare.cmake)
add_test(NAME notices_a_difference COMMAND ${CMAKE_COMMAND}
  -DPROGRAM=cat -DCASE=${PROJECT_SOURCE_DIR}/cases/hello -P ${PROJECT_SOURCE_DIR}/compare.cmake)
set_tests_properties(notices_a_difference PROPERTIES WILL_FAIL ON)
