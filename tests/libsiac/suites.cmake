# Defines libsiac_test_support, and libsiac_test_objects from the list test_sources.
#
# Each folder is one suite. It is compiled, and linted, as one translation unit, because parsing
# GoogleTest costs more than the tests in a file; so names must be unique within a folder.
cmake_path(SET root NORMALIZE ${CMAKE_CURRENT_LIST_DIR}/../../)
file(GLOB support_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/support/*.cpp)
add_library(libsiac_test_support STATIC ${support_sources})
add_library(libsiac_test_objects OBJECT ${test_sources})
set_target_properties(libsiac_test_support libsiac_test_objects
  PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(source IN LISTS support_sources test_sources)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME suite)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${suite})
endforeach()
target_include_directories(libsiac_test_support
  PUBLIC ${CMAKE_CURRENT_LIST_DIR} ${root}libsiac/include)
target_compile_definitions(libsiac_test_support PUBLIC SIAC_DATA="${root}data")
target_compile_options(libsiac_test_support PUBLIC -O1)
target_link_libraries(libsiac_test_support PUBLIC GTest::gtest)
target_link_libraries(libsiac_test_objects PUBLIC libsiac_test_support GTest::gmock GTest::gtest_main)
