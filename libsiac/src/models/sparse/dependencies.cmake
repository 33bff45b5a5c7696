# AMD, LDL and KLU are BSD or LGPL, and neither print nor keep state. CHOLMOD and UMFPACK would
# bring in the GPL.
find_path(SIAC_SUITESPARSE_INCLUDE_DIR ldl.h PATH_SUFFIXES suitesparse REQUIRED)
target_include_directories(siac_dependencies SYSTEM INTERFACE ${SIAC_SUITESPARSE_INCLUDE_DIR})
foreach(module IN ITEMS AMD LDL KLU)
  string(TOLOWER ${module} library)
  find_library(SIAC_${module}_LIBRARY ${library} REQUIRED)
  target_link_libraries(siac_dependencies INTERFACE ${SIAC_${module}_LIBRARY})
endforeach()
