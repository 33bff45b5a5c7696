# The ordinary build replays each fuzz target on its seeds. tools/fuzz links it with libFuzzer.
foreach(target IN ITEMS gkyl cells)
  add_executable(${target}_replay ${target}_replay.cpp ${target}_fuzzer.cpp)
  target_include_directories(${target}_replay PRIVATE ../libsiac)
  target_compile_options(${target}_replay PRIVATE -O1)
  target_link_libraries(${target}_replay PRIVATE siac_sanitized)
  siac_enable_warnings(${target}_replay)
  add_test(NAME ${target}_replay COMMAND ${target}_replay)
endforeach()
