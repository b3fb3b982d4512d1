cmake_minimum_required(VERSION 3.16)
project(protocol LANGUAGES C)

enable_testing()
add_subdirectory(client)
add_subdirectory(schema)
