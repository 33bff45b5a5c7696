# Defines SIAC::siac, the static library, and SIAC::siac_shared.
include("${CMAKE_CURRENT_LIST_DIR}/SIACTargets.cmake")
