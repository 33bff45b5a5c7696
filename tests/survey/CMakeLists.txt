find_package(OpenMP REQUIRED COMPONENTS CXX)

add_executable(adaptive_survey main.cpp)
target_link_libraries(adaptive_survey PRIVATE libsiac_test_support siac OpenMP::OpenMP_CXX)
siac_enable_warnings(adaptive_survey)

# The whole survey takes minutes; this part shows that it runs.
add_test(NAME survey COMMAND adaptive_survey 1 interpolation)
set_tests_properties(survey PROPERTIES ENVIRONMENT "OMP_WAIT_POLICY=passive"
  PASS_REGULAR_EXPRESSION "\\| interpolation \\| yes \\| [1-9].*Schemes tuned on: [1-9]")
