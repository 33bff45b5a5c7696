file(GLOB proxy_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/xml/*.xml)

paraview_add_plugin(SIAC
  VERSION ${PROJECT_VERSION}
  MODULES SIAC::Filters
  MODULE_FILES ${CMAKE_CURRENT_SOURCE_DIR}/module/vtk.module
  SERVER_MANAGER_XML ${proxy_files})

# ParaView loads plugins with global symbols, so libsiac's must not leave this one.
target_link_options(SIAC PRIVATE LINKER:--exclude-libs,libsiac.a)
