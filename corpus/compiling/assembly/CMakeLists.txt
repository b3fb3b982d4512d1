cmake_minimum_required(VERSION 3.16)
project(tables LANGUAGES C ASM)

# Only data, so that it assembles for any processor. The preprocessor reads .S and not .s.
add_executable(tables main.c limit.S answer.s)
target_compile_definitions(tables PRIVATE LIMIT=7)
target_compile_options(tables PRIVATE $<$<COMPILE_LANGUAGE:ASM>:-Wa,--noexecstack> $<$<COMPILE_LANGUAGE:C>:-Wall>)

enable_testing()
add_test(NAME reads_both COMMAND tables)
