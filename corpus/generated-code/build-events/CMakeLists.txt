cmake_minimum_required(VERSION 3.16)
project(kiosk LANGUAGES C)

add_executable(kiosk main.c)
set_target_properties(kiosk PROPERTIES RUNTIME_OUTPUT_DIRECTORY app)

add_custom_command(TARGET kiosk PRE_LINK COMMAND ${CMAKE_COMMAND} -E rm -rf $<TARGET_FILE_DIR:kiosk>/pages)
add_custom_command(TARGET kiosk POST_BUILD
  COMMAND ${CMAKE_COMMAND} -E copy_directory ${PROJECT_SOURCE_DIR}/pages $<TARGET_FILE_DIR:kiosk>/pages
  COMMAND kiosk > app/welcome.log
  BYPRODUCTS app/welcome.log
  COMMENT "Putting the pages beside the program")

enable_testing()
add_test(NAME finds_its_pages COMMAND kiosk)
