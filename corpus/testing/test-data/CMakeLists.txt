cmake_minimum_required(VERSION 3.16)
project(samples LANGUAGES C)

enable_testing()
add_subdirectory(tests)
