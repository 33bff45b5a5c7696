# Builds the example against an installed libsiac: cmake -DCMAKE_PREFIX_PATH=PREFIX
cmake_minimum_required(VERSION 3.20)
project(advection LANGUAGES C)

find_package(SIAC 0.1 REQUIRED)

add_executable(advection advection.c)
target_link_libraries(advection PRIVATE SIAC::siac_shared m)

add_executable(advection_static advection.c)
target_link_libraries(advection_static PRIVATE SIAC::siac m)
