# Compiled against the released headers alone, and run against today's shared library.
add_executable(released_program released_program.c)
target_include_directories(released_program PRIVATE include-0.1)
target_link_libraries(released_program PRIVATE $<LINK_ONLY:siac_shared> m)
siac_enable_warnings(released_program)
add_test(NAME released_program COMMAND released_program)
set_tests_properties(released_program PROPERTIES ENVIRONMENT "OMP_WAIT_POLICY=passive")
