cmake_minimum_required(VERSION 3.16)
project(batches LANGUAGES C)

# main.c uses a static function of first.c, so it links only as part of one unit.
add_executable(batches first.c main.c alone.c)
set_target_properties(batches PROPERTIES UNITY_BUILD ON UNITY_BUILD_CODE_BEFORE_INCLUDE "#undef LOCAL")
set_source_files_properties(alone.c PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

enable_testing()
add_test(NAME shares_a_unit COMMAND batches)
