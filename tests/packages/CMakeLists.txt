find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME test_packages COMMAND ${Python3_EXECUTABLE} -B -m pytest -q -p no:cacheprovider
  ${CMAKE_CURRENT_SOURCE_DIR}/test_packages.py)
set_tests_properties(test_packages PROPERTIES ENVIRONMENT SIAC_BUILD=${PROJECT_BINARY_DIR})
