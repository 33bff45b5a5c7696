# With MinGW, the shared library is a DLL that needs only Windows' own.
target_compile_definitions(siac_objects PRIVATE SIAC_BUILDING_DLL)
target_compile_options(siac_objects PRIVATE
  "SHELL:-include base/windows_heap.h"
  # GCC spills AVX registers with aligned moves, to a stack that it cannot align on Windows.
  -Wa,-muse-unaligned-vector-move)
target_link_options(siac_shared PRIVATE -static)
