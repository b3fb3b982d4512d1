cmake_minimum_required(VERSION 3.18)
project(dials LANGUAGES C CXX)

add_executable(dials main.c fast.c template.c table.c)
target_compile_options(dials PRIVATE -O1 "SHELL:-U FIRST" "SHELL:-U SECOND")

set_source_files_properties(fast.c PROPERTIES COMPILE_OPTIONS -O3 COMPILE_DEFINITIONS "SPEED=3;$<$<CONFIG:Debug>:SLOW>")
set_source_files_properties(template.c PROPERTIES LANGUAGE CXX)
# main.c includes this one.
set_source_files_properties(table.c PROPERTIES HEADER_FILE_ONLY ON)

enable_testing()
add_test(NAME each_file_has_its_flags COMMAND dials)
