# `cpack` in the build folder makes one Debian package of all that is installed.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME siac)
set(CPACK_PACKAGE_CONTACT "unspecified" CACHE STRING "The Debian package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "SIAC filters for discontinuous Galerkin data")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "Removes the jumps from discontinuous Galerkin solutions and raises their order
of accuracy: a ParaView plugin, a batch command, a Python module, a C library.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "liblapacke-dev, libmsgpack-dev, libsuitesparse-dev")

# CPack could write this file, but it takes the plugin for a library that lacks a soname.
file(WRITE ${PROJECT_BINARY_DIR}/shlibs "libsiac 0 siac (>= ${PROJECT_VERSION})\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/shlibs ${CMAKE_CURRENT_LIST_DIR}/prerm)

if(SIAC_BUILD_PLUGIN)
  # dpkg-shlibdeps adds paraview, at the very version that the plugin was built against.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "python3, python3-numpy, python3-paraview")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS openmpi-bin)
endif()
include(CPack)
