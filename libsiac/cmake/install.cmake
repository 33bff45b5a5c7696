# The libraries, their headers, a CMake package and a pkg-config file. None names the prefix.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

install(TARGETS siac siac_shared EXPORT SIACTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/siac TYPE INCLUDE)
# As source, because each Fortran compiler has its own format for compiled modules.
install(FILES fortran/siac.f90 DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/siac)

# Users of the static library link these files. OpenMP's are named too, so that a project in C++
# or Fortran need not enable C to find them.
get_target_property(private_libraries siac_dependencies INTERFACE_LINK_LIBRARIES)
list(REMOVE_ITEM private_libraries OpenMP::OpenMP_C)
list(APPEND private_libraries ${OpenMP_C_LIBRARIES})
set(private_flags "")
set_property(TARGET siac PROPERTY INTERFACE_LINK_LIBRARIES
  $<BUILD_INTERFACE:$<LINK_ONLY:siac_dependencies>>)
foreach(library IN LISTS private_libraries)
  # Libraries in the compiler's own folders go by name: their paths change with its version.
  cmake_path(GET library PARENT_PATH folder)
  if(NOT folder OR folder IN_LIST CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
    cmake_path(GET library STEM library)
    string(REGEX REPLACE "^(lib)?(.+)" "-l\\2" library ${library})
  endif()
  target_link_libraries(siac INTERFACE $<INSTALL_INTERFACE:${library}>)
  string(APPEND private_flags "${library} ")
endforeach()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/SIAC)
install(EXPORT SIACTargets NAMESPACE SIAC:: DESTINATION ${package_folder})
write_basic_package_version_file(SIACConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
file(RELATIVE_PATH package_to_headers ${CMAKE_INSTALL_FULL_LIBDIR}/cmake/SIAC
  ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/SIACConfig.cmake.in SIACConfig.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/SIACConfig.cmake ${PROJECT_BINARY_DIR}/SIACConfigVersion.cmake
  DESTINATION ${package_folder})

file(RELATIVE_PATH pkgconfig_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH prefix_to_headers ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/siac.pc.in siac.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/siac.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
