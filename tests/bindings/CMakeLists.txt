# The Python package and the Fortran module, tested without ParaView.
find_package(Python3 REQUIRED COMPONENTS Interpreter)

file(GLOB test_files CONFIGURE_DEPENDS test_*.py)
foreach(test_file IN LISTS test_files)
  cmake_path(GET test_file STEM name)
  add_test(NAME ${name}
    COMMAND ${Python3_EXECUTABLE} -B -m pytest -q -rs -p no:cacheprovider ${test_file})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "SIAC_BUILD=${PROJECT_BINARY_DIR};OMP_WAIT_POLICY=passive")
endforeach()
