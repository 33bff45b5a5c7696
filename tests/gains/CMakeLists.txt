# test_docs holds the manual's table to what this prints.
add_executable(gains main.cpp)
target_link_libraries(gains PRIVATE libsiac_test_support siac)
siac_enable_warnings(gains)
