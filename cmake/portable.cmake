# The library of the wheel and the zip: libsiac's own objects, without the models and the reader of
# Gkeyll's files. The reference LAPACK and BLAS are linked in and hidden, so that they never meet
# those of the process that loads it. tools/lib/pack.py packs GCC's run-time libraries beside it.
set(folder /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE})
# The archives outside these two subfolders may be OpenBLAS's, which starts threads of its own.
find_file(SIAC_LAPACK_ARCHIVE liblapack.a PATHS ${folder}/lapack NO_DEFAULT_PATH REQUIRED)
find_file(SIAC_BLAS_ARCHIVE libblas.a PATHS ${folder}/blas NO_DEFAULT_PATH REQUIRED)
find_library(SIAC_LAPACKE_ARCHIVE liblapacke.a REQUIRED)

add_library(siac_portable MODULE
  "$<FILTER:$<TARGET_OBJECTS:siac_objects>,EXCLUDE,/siac_objects.dir/.*src/(models|import/gkyl)/>")
add_dependencies(siac_portable siac_objects siac_python_plugin)
set_target_properties(siac_portable PROPERTIES
  LINKER_LANGUAGE C LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/portable)
target_link_libraries(siac_portable PRIVATE ${SIAC_LAPACKE_ARCHIVE} ${SIAC_LAPACK_ARCHIVE}
  ${SIAC_BLAS_ARCHIVE} gfortran m $<$<BOOL:${SIAC_WITH_OPENMP}>:gomp>)
target_link_options(siac_portable PRIVATE -s LINKER:--no-undefined
  LINKER:--version-script=${PROJECT_SOURCE_DIR}/libsiac/cmake/exports.map)
