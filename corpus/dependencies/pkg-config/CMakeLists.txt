cmake_minimum_required(VERSION 3.16)
project(compass LANGUAGES C)

# The kit's description lies in the project, and names its folders from where it is.
find_package(PkgConfig REQUIRED)
set(ENV{PKG_CONFIG_PATH} ${PROJECT_SOURCE_DIR}/kit/lib/pkgconfig)
pkg_check_modules(ANGLES REQUIRED IMPORTED_TARGET angles>=1.2)

add_executable(compass main.c)
target_link_libraries(compass PRIVATE PkgConfig::ANGLES)

enable_testing()
add_test(NAME points_north COMMAND compass)
