find_path(Maths_INCLUDE_DIR math.h)
find_library(Maths_LIBRARY m)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Maths REQUIRED_VARS Maths_LIBRARY Maths_INCLUDE_DIR)

if(Maths_FOUND AND NOT TARGET Maths::Maths)
  add_library(Maths::Maths UNKNOWN IMPORTED)
  set_target_properties(Maths::Maths PROPERTIES
    IMPORTED_LOCATION ${Maths_LIBRARY}
    INTERFACE_INCLUDE_DIRECTORIES ${Maths_INCLUDE_DIR})
endif()
