find_package(GTest REQUIRED)

# Objects, not an archive: nothing refers to a paper's recipes, so the linker would drop them.
file(GLOB paper_sources CONFIGURE_DEPENDS papers/*.cpp)
add_library(table_objects OBJECT printed.cpp summary.cpp table.cpp tool.cpp ${paper_sources})
target_include_directories(table_objects PUBLIC . ${PROJECT_SOURCE_DIR}/tests/libsiac)
target_include_directories(table_objects PRIVATE ${PROJECT_SOURCE_DIR}/libsiac/src) # Gauss rules
target_compile_definitions(table_objects PUBLIC SIAC_DATA="${PROJECT_SOURCE_DIR}/data")
target_compile_options(table_objects PUBLIC -O1)
target_link_libraries(table_objects PUBLIC siac)

add_executable(siac_tables main.cpp)
target_link_libraries(siac_tables PRIVATE table_objects)

add_executable(tables_tests tables_test.cpp)
target_link_libraries(tables_tests PRIVATE table_objects GTest::gtest_main)
add_test(NAME tables COMMAND tables_tests --gtest_brief=1)
set_tests_properties(tables PROPERTIES ENVIRONMENT "OMP_WAIT_POLICY=passive")

foreach(target table_objects siac_tables tables_tests)
  siac_enable_warnings(${target})
endforeach()
