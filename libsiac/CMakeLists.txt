cmake_minimum_required(VERSION 3.20)
include(cmake/version.cmake)
project(libsiac VERSION ${siac_version} LANGUAGES C)

option(SIAC_WITH_MODELS "Include the solvers, which need LAPACKE and SuiteSparse" ON)
option(SIAC_WITH_GKYL "Include the reader of Gkeyll's files, which needs msgpack-c" ON)
option(SIAC_WITH_OPENMP "Use OpenMP's threads, and not POSIX threads" ON)
option(SIAC_WARNINGS_AS_ERRORS "Fail the build on a compiler warning" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

function(siac_enable_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow
    $<$<COMPILE_LANGUAGE:C>:-Wpedantic -Wstrict-prototypes -Wmissing-prototypes -Wvla>
    $<$<BOOL:${SIAC_WARNINGS_AS_ERRORS}>:-Werror>)
endfunction()

# The files under src/ that match the pattern, without the parts that are turned off.
function(siac_find_files result pattern)
  set(src ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/src)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${src} ${src}/${pattern})
  if(NOT SIAC_WITH_MODELS)
    list(FILTER files EXCLUDE REGEX "^models/")
  endif()
  if(NOT SIAC_WITH_GKYL)
    list(FILTER files EXCLUDE REGEX "^import/gkyl/")
  endif()
  list(TRANSFORM files PREPEND ${src}/)
  set(${result} ${files} PARENT_SCOPE)
endfunction()

# The sources go by this macro. Systems have several names for the processor.
include(CheckSymbolExists)
check_symbol_exists(__x86_64__ "" SIAC_X86_64)

# What every build of the sources compiles and links with. A folder under src/ that needs
# another library adds it from its own dependencies.cmake.
add_library(siac_dependencies INTERFACE)
if(SIAC_WITH_OPENMP)
  find_package(OpenMP REQUIRED COMPONENTS C)
  target_link_libraries(siac_dependencies INTERFACE OpenMP::OpenMP_C)
else()
  # The loops marked as vectors need no library.
  target_compile_options(siac_dependencies INTERFACE -fopenmp-simd)
  target_link_libraries(siac_dependencies INTERFACE pthread)
endif()
target_link_libraries(siac_dependencies INTERFACE m)
siac_find_files(dependency_files dependencies.cmake)
foreach(dependency_file IN LISTS dependency_files)
  include(${dependency_file})
endforeach()

# Compiles the sources as a library of the given type; the tests make a sanitized one this way.
function(siac_add_library target type)
  set(root ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
  siac_find_files(sources *.c)
  if(SIAC_X86_64)
    siac_find_files(avx2 avx2.c)
    siac_find_files(avx512 avx512.c)
    set_source_files_properties(${avx2} PROPERTIES COMPILE_OPTIONS "-mavx2;-mfma")
    set_source_files_properties(${avx512} PROPERTIES COMPILE_OPTIONS -mavx512f)
  else()
    list(FILTER sources EXCLUDE REGEX "/simd/avx[0-9]+\\.c$")
  endif()
  add_library(${target} ${type} ${sources})
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${root}/include> PRIVATE ${root}/src)
  target_link_libraries(${target} PRIVATE siac_dependencies)
  set_target_properties(${target} PROPERTIES
    C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF
    C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON)
  siac_enable_warnings(${target})
endfunction()

# The static and the shared library are made of the same objects.
siac_add_library(siac_objects OBJECT)
add_library(siac STATIC $<TARGET_OBJECTS:siac_objects>)
add_library(siac_shared SHARED $<TARGET_OBJECTS:siac_objects>)
foreach(target IN ITEMS siac siac_shared)
  add_library(SIAC::${target} ALIAS ${target})
  target_include_directories(${target} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_link_libraries(${target} PRIVATE siac_dependencies)
endforeach()

# The interface only grows, so the soname stays as it is whatever the version.
set_target_properties(siac_shared PROPERTIES OUTPUT_NAME siac SOVERSION 0 VERSION ${PROJECT_VERSION})
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  target_link_options(siac_shared PRIVATE
    LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)
endif()
if(MINGW)
  include(cmake/mingw.cmake)
endif()

include(cmake/install.cmake)
if(NOT WIN32)
  add_subdirectory(python) # it makes symbolic links
endif()
