# The classes beside this file are wrapped for ParaView. The folders hold what they are built of.
file(GLOB class_headers CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} vtk*.h)
string(REPLACE ".h" "" classes "${class_headers}")
file(GLOB support_sources CONFIGURE_DEPENDS */*.cxx)

vtk_module_add_module(SIAC::Filters FORCE_STATIC CLASSES ${classes} SOURCES ${support_sources})
vtk_module_link(SIAC::Filters PRIVATE SIAC::siac)
vtk_module_include(SIAC::Filters PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
_vtk_module_real_target(module_target SIAC::Filters)
siac_enable_warnings(${module_target})
