# What ParaView's Python cannot reach: arrays that this VTK's datasets would not accept.
find_package(GTest REQUIRED)
add_executable(plugin_tests views_test.cpp)
target_include_directories(plugin_tests PRIVATE ${PROJECT_SOURCE_DIR}/plugin/module)
target_compile_options(plugin_tests PRIVATE -O0)
target_link_libraries(plugin_tests PRIVATE SIAC::Filters SIAC::siac GTest::gtest_main)
siac_enable_warnings(plugin_tests)
add_test(NAME plugin COMMAND plugin_tests --gtest_brief=1)
