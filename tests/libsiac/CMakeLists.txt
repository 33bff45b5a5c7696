find_package(GTest REQUIRED)

# Each folder is one suite. It is compiled, and linted, as one translation unit, because parsing
# GoogleTest costs more than the tests in a file; so names must be unique within a folder.
file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
file(GLOB test_sources CONFIGURE_DEPENDS */*_test.cpp)
add_library(libsiac_test_support STATIC ${support_sources})
add_library(libsiac_test_objects OBJECT ${test_sources})
set_target_properties(libsiac_test_support libsiac_test_objects
  PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(source IN LISTS support_sources test_sources)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME suite)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${suite})
endforeach()
target_include_directories(libsiac_test_support PUBLIC . ${PROJECT_SOURCE_DIR}/libsiac/include)
target_compile_definitions(libsiac_test_support PUBLIC SIAC_DATA="${PROJECT_SOURCE_DIR}/data")
target_compile_options(libsiac_test_support PUBLIC -O1)
target_link_libraries(libsiac_test_support PUBLIC GTest::gtest ${SIAC_LAPACKE_LIBRARY})
target_link_libraries(libsiac_test_objects PUBLIC libsiac_test_support GTest::gmock GTest::gtest_main)
siac_enable_warnings(libsiac_test_support)
siac_enable_warnings(libsiac_test_objects)

add_executable(libsiac_tests)
target_link_libraries(libsiac_tests PRIVATE libsiac_test_objects siac)
add_test(NAME libsiac COMMAND libsiac_tests --gtest_brief=1)

# The same tests, on a library built with the address and undefined-behaviour sanitizers.
set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
siac_add_library(siac_sanitized STATIC)
target_compile_options(siac_sanitized PRIVATE ${sanitizers} -O1 -g1)
target_link_options(siac_sanitized INTERFACE ${sanitizers})
add_executable(libsiac_tests_sanitized)
target_link_libraries(libsiac_tests_sanitized PRIVATE libsiac_test_objects siac_sanitized)
# The sweeps of accuracy and of high degrees are long, and other tests run the same code.
add_test(NAME libsiac_sanitized
  COMMAND libsiac_tests_sanitized --gtest_brief=1
    --gtest_filter=-AdaptiveSuite.*:FaceAccuracy.GainsOnUp*:FaceSafety.Accurate*:FaceInvariance.TheBoxes*:FieldProperties.Finite*:FieldProperties.TheGrad*:FieldProperties.A*:PatchAccuracy.*:PatchBounds.AStep*:PatchPeers.*:*ComeBackOnEvery*:*DegreeSevenInThree*)

# Tests run side by side, where threads that spin while they wait starve the others.
set_tests_properties(libsiac libsiac_sanitized PROPERTIES
  ENVIRONMENT "OMP_WAIT_POLICY=passive;ASAN_OPTIONS=allocator_may_return_null=1")
