# The build folder gets the layout of an installation, so that the same relative paths serve both.
set(SIAC_INSTALL_PYTHONDIR lib/python3/dist-packages CACHE STRING
  "Where the Python modules go, relative to the prefix")
if(NOT SIAC_BINARY_DIR)
  set(SIAC_BINARY_DIR ${PROJECT_BINARY_DIR}) # libsiac is built alone
endif()

# Adds a target that copies the packages beside the caller into the build folder, and installs them.
function(siac_add_python_packages target)
  set(modules ${SIAC_BINARY_DIR}/${SIAC_INSTALL_PYTHONDIR})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.py py.typed)
  list(FILTER sources INCLUDE REGEX /)
  set(copies "")
  foreach(source IN LISTS sources)
    add_custom_command(OUTPUT ${modules}/${source} DEPENDS ${source}
      COMMAND ${CMAKE_COMMAND} -E copy ${CMAKE_CURRENT_SOURCE_DIR}/${source} ${modules}/${source})
    list(APPEND copies ${modules}/${source})
    cmake_path(GET source PARENT_PATH package)
    install(FILES ${source} DESTINATION ${SIAC_INSTALL_PYTHONDIR}/${package})
  endforeach()
  add_custom_target(${target} ALL DEPENDS ${copies})
endfunction()

siac_add_python_packages(libsiac_python)

# The package finds the shared library through a relative link in its own folder.
set(package ${SIAC_BINARY_DIR}/${SIAC_INSTALL_PYTHONDIR}/libsiac)
set(libraries ${SIAC_BINARY_DIR}/${CMAKE_INSTALL_LIBDIR})
set(soname $<TARGET_SONAME_FILE_NAME:siac_shared>)
cmake_path(RELATIVE_PATH libraries BASE_DIRECTORY ${package} OUTPUT_VARIABLE package_to_libraries)
add_custom_command(TARGET libsiac_python POST_BUILD
  COMMAND ${CMAKE_COMMAND} -E make_directory ${libraries}
  COMMAND ${CMAKE_COMMAND} -E create_symlink $<TARGET_FILE:siac_shared> ${libraries}/${soname}
  COMMAND ${CMAKE_COMMAND} -E create_symlink ${package_to_libraries}/${soname} ${package}/${soname})
add_dependencies(libsiac_python siac_shared)
install(FILES ${package}/${soname} DESTINATION ${SIAC_INSTALL_PYTHONDIR}/libsiac)
