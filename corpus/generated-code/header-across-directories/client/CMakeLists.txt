add_library(session STATIC session.c)
target_link_libraries(session PUBLIC schema)

add_executable(client main.c)
target_link_libraries(client PRIVATE session)
add_test(NAME says_hello COMMAND client)
