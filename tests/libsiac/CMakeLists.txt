file(GLOB test_sources CONFIGURE_DEPENDS */*_test.cpp)
include(suites.cmake)
target_link_libraries(libsiac_test_support PUBLIC ${SIAC_LAPACKE_LIBRARY})
siac_enable_warnings(libsiac_test_support)
siac_enable_warnings(libsiac_test_objects)

add_executable(libsiac_tests)
target_link_libraries(libsiac_tests PRIVATE libsiac_test_objects siac)
add_test(NAME libsiac COMMAND libsiac_tests --gtest_brief=1)

# For tools/port, which has it load another build of the library.
add_executable(libsiac_tests_shared EXCLUDE_FROM_ALL)
target_link_libraries(libsiac_tests_shared PRIVATE libsiac_test_objects siac_shared)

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
    --gtest_filter=-AdaptiveSuite.*:*Traffic.Grows*:FaceAccuracy.GainsOnUp*:FaceSafety.Accurate*:FaceInvariance.TheBoxes*:FieldProperties.Finite*:FieldProperties.TheGrad*:FieldProperties.A*:PatchAccuracy.*:PatchBounds.AStep*:PatchPeers.*:*ComeBackOnEvery*:*DegreeSevenInThree*)

# Tests run side by side, where threads that spin while they wait starve the others.
set_tests_properties(libsiac libsiac_sanitized PROPERTIES
  ENVIRONMENT "OMP_WAIT_POLICY=passive;ASAN_OPTIONS=allocator_may_return_null=1")
