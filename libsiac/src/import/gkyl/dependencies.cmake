# msgpack-c renamed its library in version 6.
find_library(SIAC_MSGPACK_LIBRARY NAMES msgpackc msgpack-c REQUIRED)
find_path(SIAC_MSGPACK_INCLUDE_DIR msgpack.h REQUIRED)
target_include_directories(siac_dependencies SYSTEM INTERFACE ${SIAC_MSGPACK_INCLUDE_DIR})
target_link_libraries(siac_dependencies INTERFACE ${SIAC_MSGPACK_LIBRARY})
