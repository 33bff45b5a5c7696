# libsiac's tests of the filter, for `tools/port windows`. SIAC_DLL is the library to link them to.
cmake_minimum_required(VERSION 3.20)
project(libsiac_tests LANGUAGES C CXX)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
add_subdirectory(/usr/src/googletest googletest EXCLUDE_FROM_ALL)

file(GLOB test_sources CONFIGURE_DEPENDS ../../libsiac/*/*_test.cpp)
list(FILTER test_sources EXCLUDE REGEX "/(fem|gkyl|solver)/[^/]*$")
include(../../libsiac/suites.cmake)
# The host's LAPACKE declares the functions that left_out.cpp stands in for.
file(GLOB lapacke_headers /usr/include/lapack*.h)
file(COPY ${lapacke_headers} DESTINATION lapacke)
target_include_directories(libsiac_test_support SYSTEM PUBLIC ${PROJECT_BINARY_DIR}/lapacke)
target_compile_definitions(libsiac_test_support PUBLIC _USE_MATH_DEFINES)
target_link_libraries(libsiac_test_support PUBLIC ${SIAC_DLL})

add_executable(libsiac_tests ../left_out.cpp)
target_link_libraries(libsiac_tests PRIVATE libsiac_test_objects)
# Like Python and ParaView, which Microsoft's compiler builds, the program rounds long doubles to 53
# bits. It has that compiler's default stack of 1 MB.
target_link_options(libsiac_tests PRIVATE -static -l:CRT_fp8.o LINKER:--stack,0x100000)
