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
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "liblapacke-dev, libmsgpack-dev, libsuitesparse-dev")

if(SIAC_BUILD_PLUGIN)
  # dpkg-shlibdeps adds paraview, at the very version that the plugin was built against.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "python3, python3-numpy, python3-paraview")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS openmpi-bin)
endif()
include(CPack)
