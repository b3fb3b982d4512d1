cmake_minimum_required(VERSION 3.21)
project(firmware LANGUAGES C)

# `--preset board` sets the name, and brings the toolchain file that defines ON_BOARD.
set(BOARD_NAME desktop CACHE STRING "What the firmware calls itself")

add_executable(firmware main.c)
target_compile_definitions(firmware PRIVATE "BOARD_NAME=\"${BOARD_NAME}\"")

enable_testing()
add_test(NAME name_and_flags_agree COMMAND firmware)
