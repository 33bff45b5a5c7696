# The packages' library as tools/package makes it, but against this system's C library, and from the
# objects that are already compiled. Only threads.c differs without OpenMP.
set(library_root ${PROJECT_SOURCE_DIR}/libsiac)
add_library(siac_core SHARED ${library_root}/src/base/threads.c
  "$<FILTER:$<TARGET_OBJECTS:siac_objects>,EXCLUDE,/src/(models/|import/gkyl/|base/threads)>")
add_dependencies(siac_core siac_objects)
target_include_directories(siac_core PRIVATE ${library_root}/include ${library_root}/src)
set_target_properties(siac_core PROPERTIES OUTPUT_NAME siac SOVERSION 0 C_VISIBILITY_PRESET hidden
  C_STANDARD 11 C_EXTENSIONS OFF LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(siac_core PRIVATE m pthread)
target_link_options(siac_core PRIVATE LINKER:--no-undefined
  LINKER:--version-script=${library_root}/cmake/exports.map)
siac_enable_warnings(siac_core)

# `tools/port debian11` runs all of these on the packed library. Here, those of its threads suffice.
add_executable(libsiac_core_tests left_out.cpp
  "$<FILTER:$<TARGET_OBJECTS:libsiac_test_objects>,EXCLUDE,/unity_(fem|gkyl|solver)_>")
add_dependencies(libsiac_core_tests libsiac_test_objects)
target_link_libraries(libsiac_core_tests
  PRIVATE libsiac_test_support GTest::gmock GTest::gtest_main siac_core)
siac_enable_warnings(libsiac_core_tests)
add_test(NAME libsiac_core COMMAND libsiac_core_tests --gtest_brief=1
  --gtest_filter=*Thread*:*Abort*:*Progress*)

find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME test_packages COMMAND ${Python3_EXECUTABLE} -B -m pytest -q -p no:cacheprovider
  ${CMAKE_CURRENT_SOURCE_DIR}/test_packages.py)
set_tests_properties(test_packages PROPERTIES ENVIRONMENT SIAC_LIBRARY=$<TARGET_FILE:siac_core>)
