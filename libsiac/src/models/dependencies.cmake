find_library(SIAC_LAPACKE_LIBRARY lapacke REQUIRED)
find_path(SIAC_LAPACKE_INCLUDE_DIR lapacke.h PATH_SUFFIXES lapacke openblas REQUIRED)
target_include_directories(siac_dependencies SYSTEM INTERFACE ${SIAC_LAPACKE_INCLUDE_DIR})
target_link_libraries(siac_dependencies INTERFACE ${SIAC_LAPACKE_LIBRARY})
