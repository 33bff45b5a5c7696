find_program(SIAC_PVPYTHON pvpython REQUIRED)

file(GLOB test_files CONFIGURE_DEPENDS test_*.py)
foreach(test_file IN LISTS test_files)
  cmake_path(GET test_file STEM name)
  add_test(NAME ${name} COMMAND ${SIAC_PVPYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/run.py ${test_file})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "SIAC_BUILD=${PROJECT_BINARY_DIR};OMP_WAIT_POLICY=passive"
    SKIP_REGULAR_EXPRESSION "(^|\n)[0-9]+ skipped in ")
endforeach()
