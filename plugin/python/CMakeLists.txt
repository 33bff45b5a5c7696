set(modules ${PROJECT_BINARY_DIR}/${SIAC_INSTALL_PYTHONDIR})
set(programs ${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_BINDIR})

cmake_path(SET paraview_prefix NORMALIZE "${ParaView_PREFIX_PATH}")
find_program(SIAC_PVBATCH pvbatch HINTS ${paraview_prefix}/bin DOC "The pvbatch that `siac` runs")
find_program(SIAC_PARAVIEW paraview HINTS ${paraview_prefix}/bin DOC "What `siac paraview` starts")
file(RELATIVE_PATH programs_to_modules ${programs} ${modules})
file(RELATIVE_PATH package_to_plugin ${modules}/siac
  ${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_LIBDIR}/SIAC/SIAC.so)
configure_file(siac.in ${programs}/siac @ONLY)
configure_file(installation.json.in ${modules}/siac/installation.json @ONLY)

siac_add_python_packages(siac_python)
add_dependencies(siac_python libsiac_python)
add_dependencies(SIAC siac_python)

install(PROGRAMS ${programs}/siac TYPE BIN)
install(FILES ${modules}/siac/installation.json DESTINATION ${SIAC_INSTALL_PYTHONDIR}/siac)

# The test for the fault that keeps some ParaViews from reading appended data, and its remedy.
# They stay out of the plugin's folder, where ParaView would take the library for a plugin.
add_executable(siac_appended_probe appended/probe.cxx)
target_link_libraries(siac_appended_probe PRIVATE VTK::IOXMLParser)
add_library(siac_appended MODULE appended/preload.c)
target_link_libraries(siac_appended PRIVATE ${CMAKE_DL_LIBS})
siac_enable_warnings(siac_appended_probe)
siac_enable_warnings(siac_appended)
set_target_properties(siac_appended siac_appended_probe PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON
  LIBRARY_OUTPUT_DIRECTORY ${modules}/siac_command RUNTIME_OUTPUT_DIRECTORY ${modules}/siac_command)
add_dependencies(siac_python siac_appended siac_appended_probe)
install(TARGETS siac_appended siac_appended_probe DESTINATION ${SIAC_INSTALL_PYTHONDIR}/siac_command)
