# msgpack-c renamed its library in version 6.
find_library(SIAC_MSGPACK_LIBRARY NAMES msgpackc msgpack-c REQUIRED)
target_link_libraries(siac_dependencies INTERFACE ${SIAC_MSGPACK_LIBRARY})
