# Builds the example against an installed libsiac: cmake -DCMAKE_PREFIX_PATH=PREFIX
cmake_minimum_required(VERSION 3.20)
project(advection LANGUAGES Fortran)

find_package(SIAC 0.1 REQUIRED)

add_executable(advection advection.f90 ${SIAC_FORTRAN_SOURCE})
target_link_libraries(advection PRIVATE SIAC::siac_shared)
