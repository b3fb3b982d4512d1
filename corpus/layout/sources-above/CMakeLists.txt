# The project proper is ports/unix, whose sources lie above it. Convert either folder.
cmake_minimum_required(VERSION 3.16)
project(beacon_ports LANGUAGES C)

enable_testing()
add_subdirectory(ports/unix)
