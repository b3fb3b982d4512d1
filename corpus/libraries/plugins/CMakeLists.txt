cmake_minimum_required(VERSION 3.16)
project(editor LANGUAGES C)

# The plugin calls back into the program, which exports its symbols for that.
add_executable(editor main.c)
set_target_properties(editor PROPERTIES ENABLE_EXPORTS ON)
target_link_libraries(editor PRIVATE ${CMAKE_DL_LIBS})

add_library(indent MODULE indent.c)
set_target_properties(indent PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY plugins)
target_link_libraries(indent PRIVATE editor)

# The program knows the path of a plugin that is built after it.
target_compile_definitions(editor PRIVATE "PLUGIN=\"$<TARGET_FILE:indent>\"")

enable_testing()
add_test(NAME loads_the_plugin COMMAND editor)
