cmake_minimum_required(VERSION 3.16)
project(invoice LANGUAGES C)

# With only a SOURCE_DIR, there is nothing to download.
include(FetchContent)
FetchContent_Declare(rounding SOURCE_DIR ${PROJECT_SOURCE_DIR}/external/rounding)
set(ROUNDING_STEP 5 CACHE STRING "" FORCE)
FetchContent_MakeAvailable(rounding)

add_executable(invoice main.c)
target_link_libraries(invoice PRIVATE rounding::rounding)

enable_testing()
add_test(NAME rounds_to_five COMMAND invoice)
