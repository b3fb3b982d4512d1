add_executable(find_data find_data.c)
target_compile_definitions(find_data PRIVATE "DATA_DIR=\"${CMAKE_CURRENT_SOURCE_DIR}/data\"")
file(COPY data DESTINATION copied)

# Five ways in which a test finds its data.
add_test(NAME beside_the_source COMMAND find_data beside)
add_test(NAME by_definition COMMAND find_data defined)
add_test(NAME by_argument COMMAND find_data ${CMAKE_CURRENT_SOURCE_DIR}/data/sample.txt)
add_test(NAME in_the_build_folder COMMAND find_data copied/data/sample.txt)
add_test(NAME in_the_working_folder COMMAND find_data sample.txt WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/data)
