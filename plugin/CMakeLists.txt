find_package(Python3 REQUIRED COMPONENTS Interpreter)

file(GLOB proxy_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/xml/*.xml)
set(flatten ${CMAKE_CURRENT_SOURCE_DIR}/flatten_proxies.py)
set(proxies ${CMAKE_CURRENT_BINARY_DIR}/SIACProxies.xml)
add_custom_command(OUTPUT ${proxies} DEPENDS ${flatten} ${proxy_files}
  COMMAND ${Python3_EXECUTABLE} ${flatten} ${proxies} ${proxy_files} VERBATIM)

# With Qt 6, ParaView 5 can neither make help pages nor show any, and would warn of that.
set(with_help ON)
if(PARAVIEW_QT_MAJOR_VERSION GREATER 5 AND ParaView_VERSION VERSION_LESS 6)
  set(with_help OFF)
endif()

paraview_add_plugin(SIAC
  VERSION ${PROJECT_VERSION}
  XML_DOCUMENTATION ${with_help}
  MODULES SIAC::Filters
  MODULE_FILES ${CMAKE_CURRENT_SOURCE_DIR}/module/vtk.module
  SERVER_MANAGER_XML ${proxies})

# ParaView 5.11 forgets that the help pages depend on the XML.
if(TARGET SIAC_doc)
  add_custom_command(APPEND OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/paraview_help/SIAC_doc.xslt
    DEPENDS ${proxies}
    COMMAND ${CMAKE_COMMAND} -P ${CMAKE_CURRENT_SOURCE_DIR}/restore_asterisks.cmake)
  add_custom_command(APPEND OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/paraview_help/SIAC.qch
    DEPENDS ${CMAKE_CURRENT_BINARY_DIR}/paraview_help/SIAC_doc.xslt)
endif()

# ParaView loads plugins with global symbols, so libsiac's must not leave this one.
target_link_options(SIAC PRIVATE LINKER:--exclude-libs,libsiac.a)
