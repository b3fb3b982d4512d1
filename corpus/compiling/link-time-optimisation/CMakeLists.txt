cmake_minimum_required(VERSION 3.16)
project(whole LANGUAGES C)

include(CheckIPOSupported)
check_ipo_supported(RESULT supported)
set(CMAKE_INTERPROCEDURAL_OPTIMIZATION ${supported})

# An archive of such objects needs the compiler's own ar and ranlib.
add_library(twice STATIC twice.c)
add_executable(whole main.c)
target_link_libraries(whole PRIVATE twice)

enable_testing()
add_test(NAME doubles COMMAND whole)
