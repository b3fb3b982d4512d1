cmake_minimum_required(VERSION 3.16)
project(vault VERSION 1.2.0 LANGUAGES C)

# An export header hides what has no mark, and a version script gives the rest a version.
add_library(vault SHARED vault.c)
include(GenerateExportHeader)
generate_export_header(vault)
target_include_directories(vault PUBLIC ${PROJECT_BINARY_DIR})
target_link_options(vault PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/vault.map)
set_target_properties(vault PROPERTIES
  C_VISIBILITY_PRESET hidden
  LINK_DEPENDS ${PROJECT_SOURCE_DIR}/vault.map
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR})

add_executable(audit main.c)
target_link_libraries(audit PRIVATE vault ${CMAKE_DL_LIBS})

enable_testing()
add_test(NAME hides_the_secret COMMAND audit)

install(TARGETS vault)
