cmake_minimum_required(VERSION 3.23)
project(tide VERSION 0.3 LANGUAGES C)

include(GNUInstallDirs)
set(CMAKE_INSTALL_RPATH $ORIGIN/../${CMAKE_INSTALL_LIBDIR})

add_library(tide SHARED tide.c)
set_target_properties(tide PROPERTIES SOVERSION 0)
target_sources(tide PUBLIC FILE_SET HEADERS BASE_DIRS include FILES include/tide/tide.h)

add_executable(tides main.c)
target_link_libraries(tides PRIVATE tide)

install(TARGETS tide tides
  RUNTIME COMPONENT runtime
  LIBRARY COMPONENT runtime NAMELINK_COMPONENT development
  FILE_SET HEADERS COMPONENT development)
install(FILES main.c DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME example.c COMPONENT examples EXCLUDE_FROM_ALL)
install(DIRECTORY DESTINATION ${CMAKE_INSTALL_FULL_LOCALSTATEDIR}/tide COMPONENT runtime)

enable_testing()
add_test(NAME runs_before_installing COMMAND tides)
