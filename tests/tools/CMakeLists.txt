find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME test_structure COMMAND ${Python3_EXECUTABLE} -B -m pytest -q -p no:cacheprovider
  ${CMAKE_CURRENT_SOURCE_DIR}/test_structure.py)
