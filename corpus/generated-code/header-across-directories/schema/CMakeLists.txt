add_custom_command(
  OUTPUT include/messages.h
  COMMAND ${CMAKE_COMMAND} -E make_directory include
  COMMAND sed "s/.*/#define MESSAGE_&/" ${CMAKE_CURRENT_SOURCE_DIR}/messages.txt > include/messages.h
  DEPENDS messages.txt
  VERBATIM)
add_custom_target(messages DEPENDS include/messages.h)

# Whatever links this library waits for the header, however indirectly.
add_library(schema INTERFACE)
target_include_directories(schema INTERFACE ${CMAKE_CURRENT_BINARY_DIR}/include)
add_dependencies(schema messages)
