# The Python package, the Fortran module and the MPI example, tested without ParaView.
find_package(Python3 REQUIRED COMPONENTS Interpreter)

find_package(MPI QUIET COMPONENTS C)
if(MPI_C_FOUND)
  add_executable(slabs ${PROJECT_SOURCE_DIR}/data/in-situ/mpi/slabs.c)
  target_link_libraries(slabs PRIVATE siac_shared MPI::MPI_C m)
  siac_enable_warnings(slabs)
endif()

file(GLOB test_files CONFIGURE_DEPENDS test_*.py)
foreach(test_file IN LISTS test_files)
  cmake_path(GET test_file STEM name)
  add_test(NAME ${name}
    COMMAND ${Python3_EXECUTABLE} -B -m pytest -q -rs -p no:cacheprovider ${test_file})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "SIAC_BUILD=${PROJECT_BINARY_DIR};OMP_WAIT_POLICY=passive")
endforeach()
