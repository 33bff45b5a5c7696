cmake_minimum_required(VERSION 3.20)
include(libsiac/cmake/version.cmake)
project(SIAC VERSION ${siac_version} LANGUAGES C CXX)

option(SIAC_BUILD_PLUGIN "Build the ParaView plugin" ON)
option(SIAC_BUILD_TESTS "Build the tests and benchmarks" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
include(GNUInstallDirs)

add_subdirectory(libsiac)
if((SIAC_BUILD_PLUGIN OR SIAC_BUILD_TESTS) AND NOT (SIAC_WITH_MODELS AND SIAC_WITH_GKYL))
  message(FATAL_ERROR "The plugin and the tests need all of libsiac. Turn SIAC_WITH_MODELS and "
    "SIAC_WITH_GKYL on, or SIAC_BUILD_PLUGIN and SIAC_BUILD_TESTS off.")
endif()
if(SIAC_BUILD_PLUGIN)
  include(cmake/paraview_python_targets.cmake)
  siac_skip_missing_python_modules()
  # ParaView's own CMake code predates these policies, and CMake 3.31 would warn of each use.
  set(CMAKE_POLICY_DEFAULT_CMP0174 OLD)
  set(CMAKE_POLICY_DEFAULT_CMP0177 OLD)
  # Naming components keeps CMake from looking for GDAL, HDF5, FFmpeg and the rest.
  find_package(ParaView 5.11 REQUIRED COMPONENTS
    RemotingServerManager RemotingCore RemotingClientServerStream VTKExtensionsCore)
  set(BUILD_SHARED_LIBS ON)
  set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_LIBDIR})
  paraview_plugin_scan(
    PLUGIN_FILES ${PROJECT_SOURCE_DIR}/plugin/paraview.plugin
    PROVIDES_PLUGINS plugins
    ENABLE_BY_DEFAULT ON)
  paraview_plugin_build(PLUGINS ${plugins} LIBRARY_DESTINATION ${CMAKE_INSTALL_LIBDIR})

  # ParaView's rules would also install the archives and headers that the plugin is made of.
  set_property(DIRECTORY plugin PROPERTY EXCLUDE_FROM_ALL ON)
  set_property(TARGET SIAC PROPERTY EXCLUDE_FROM_ALL OFF)
  install(TARGETS SIAC DESTINATION ${CMAKE_INSTALL_LIBDIR}/SIAC)
  add_subdirectory(plugin/python python)
  add_subdirectory(plugin/pure pure)
endif()
install(FILES README.md CONTRIBUTING.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/siac)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/siac
  FILES_MATCHING PATTERN *.md PATTERN *.png PATTERN __pycache__ EXCLUDE)
install(DIRECTORY data DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/siac PATTERN __pycache__ EXCLUDE)
include(cmake/package.cmake)

if(SIAC_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
