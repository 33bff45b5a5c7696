find_library(SIAC_BLAS_LIBRARY NAMES cblas blas openblas REQUIRED)
find_path(SIAC_CBLAS_INCLUDE_DIR cblas.h PATH_SUFFIXES cblas openblas REQUIRED)
target_include_directories(siac_dependencies SYSTEM INTERFACE ${SIAC_CBLAS_INCLUDE_DIR})
target_link_libraries(siac_dependencies INTERFACE ${SIAC_BLAS_LIBRARY})
