add_library(common STATIC period.c)
target_include_directories(common PUBLIC .)
