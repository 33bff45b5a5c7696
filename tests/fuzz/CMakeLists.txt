# The ordinary build replays the fuzz target on its seeds. tools/fuzz links it with libFuzzer.
add_executable(gkyl_replay gkyl_replay.cpp gkyl_fuzzer.cpp)
target_include_directories(gkyl_replay PRIVATE ../libsiac)
target_compile_options(gkyl_replay PRIVATE -O1)
target_link_libraries(gkyl_replay PRIVATE siac_sanitized)
siac_enable_warnings(gkyl_replay)
add_test(NAME gkyl_replay COMMAND gkyl_replay)
