function(add_unit_test name)
  add_executable(test_${name} test_${name}.c)
  target_link_libraries(test_${name} PRIVATE stack)
  add_test(NAME ${name} COMMAND test_${name})
endfunction()

add_unit_test(empty)
add_unit_test(order)
