# The plugin in Python lies beside libsiac's package, as it does in a zip.
find_package(Python3 REQUIRED COMPONENTS Interpreter)
set(modules ${PROJECT_BINARY_DIR}/${SIAC_INSTALL_PYTHONDIR})
set(flatten ${PROJECT_SOURCE_DIR}/plugin/flatten_proxies.py)
file(GLOB proxy_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/xml/*.xml)

add_custom_command(OUTPUT ${modules}/SIACPython.py ${modules}/SIACPython.xml
  DEPENDS SIACPython.py ${flatten} ${proxy_files}
  COMMAND ${CMAKE_COMMAND} -E copy ${CMAKE_CURRENT_SOURCE_DIR}/SIACPython.py ${modules}/SIACPython.py
  COMMAND ${Python3_EXECUTABLE} ${flatten} ${modules}/SIACPython.xml ${proxy_files} VERBATIM)
add_custom_target(siac_python_plugin ALL DEPENDS ${modules}/SIACPython.py ${modules}/SIACPython.xml)
siac_add_python_packages(siac_paraview)
add_dependencies(siac_python_plugin siac_paraview libsiac_python)
install(FILES ${modules}/SIACPython.py ${modules}/SIACPython.xml
  DESTINATION ${SIAC_INSTALL_PYTHONDIR})
