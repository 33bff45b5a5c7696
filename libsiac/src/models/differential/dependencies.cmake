find_library(SIAC_BLAS_LIBRARY NAMES cblas blas openblas REQUIRED)
target_link_libraries(siac_dependencies INTERFACE ${SIAC_BLAS_LIBRARY})
