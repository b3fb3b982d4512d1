set(CMAKE_C_COMPILER gcc)
set(CMAKE_C_FLAGS_INIT "-ffunction-sections -include ${CMAKE_CURRENT_LIST_DIR}/board.h")
set(CMAKE_EXE_LINKER_FLAGS_INIT -Wl,--gc-sections)
