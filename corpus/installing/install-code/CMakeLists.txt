cmake_minimum_required(VERSION 3.16)
project(pack LANGUAGES C)

add_executable(pack main.c)
install(TARGETS pack)

# A second name for the program.
install(CODE "execute_process(COMMAND \"${CMAKE_COMMAND}\" -E create_symlink $<TARGET_FILE_NAME:pack> unpack
  WORKING_DIRECTORY \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/bin\")")

install(CODE "set(sample \"${PROJECT_SOURCE_DIR}/pack.conf.in\")")
install(SCRIPT first-configuration.cmake)
