# Each is compiled against its release's headers alone, and run against today's shared library.
function(add_released_program name release)
  add_executable(${name} ${name}.c)
  target_include_directories(${name} PRIVATE include-${release})
  target_link_libraries(${name} PRIVATE $<LINK_ONLY:siac_shared> m)
  siac_enable_warnings(${name})
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "OMP_WAIT_POLICY=passive")
endfunction()

add_released_program(released_program 0.1)
add_released_program(released_program-0.1.1 0.1.1)
