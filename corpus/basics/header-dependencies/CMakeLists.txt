cmake_minimum_required(VERSION 3.16)
project(gauge LANGUAGES C)

# No header is listed. Both value.c files, in both programs, must each follow the ones that they include.
foreach(unit metric imperial)
  add_executable(${unit} width/value.c height/value.c)
  target_include_directories(${unit} PRIVATE ${unit})
endforeach()

enable_testing()
add_test(NAME metric COMMAND metric 200)
add_test(NAME imperial COMMAND imperial 24)
