cmake_minimum_required(VERSION 3.16)
project(meter LANGUAGES C)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
string(APPEND CMAKE_C_FLAGS_RELEASE " -fomit-frame-pointer")
set(CMAKE_DEBUG_POSTFIX d)

add_library(meter STATIC meter.c)
target_compile_definitions(meter PRIVATE "BUILT_AS=\"$<CONFIG>\"")
if(CMAKE_BUILD_TYPE STREQUAL Debug)
  target_sources(meter PRIVATE trace.c)
  target_compile_definitions(meter PUBLIC TRACING)
endif()

add_executable(show main.c)
target_link_libraries(show PRIVATE meter optimized m)

enable_testing()
add_test(NAME knows_its_type COMMAND show $<CONFIG>)

install(TARGETS meter)
install(FILES trace.c DESTINATION src CONFIGURATIONS Debug)
