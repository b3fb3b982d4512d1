cmake_minimum_required(VERSION 3.16)
project(logbook LANGUAGES C)

include(CMakeDependentOption)
option(BUILD_SHARED_LIBS "Build a shared library" OFF)
option(LOGBOOK_FILES "Write entries to files" ON)
cmake_dependent_option(LOGBOOK_ROTATE "Start a new file when one is full" ON LOGBOOK_FILES OFF)
set(LOGBOOK_LEVEL info CACHE STRING "The least severe entry to keep")
set_property(CACHE LOGBOOK_LEVEL PROPERTY STRINGS info error)

configure_file(config.h.in config.h)

add_library(logbook logbook.c)
target_include_directories(logbook PUBLIC ${PROJECT_BINARY_DIR})
if(LOGBOOK_FILES)
  target_sources(logbook PRIVATE files.c)
endif()
if(LOGBOOK_ROTATE AND NOT BUILD_SHARED_LIBS)
  target_compile_definitions(logbook PRIVATE ONE_WRITER)
endif()

add_executable(demo main.c)
target_link_libraries(demo PRIVATE logbook)

enable_testing()
add_test(NAME keeps_its_level COMMAND demo ${LOGBOOK_LEVEL})

install(TARGETS logbook)
