# Sets siac_version from the public header.
set(siac_version_header ${CMAKE_CURRENT_LIST_DIR}/../include/siac/version.h)
file(STRINGS ${siac_version_header} siac_version REGEX "^#define SIAC_VERSION_[A-Z]+ [0-9]+$")
list(TRANSFORM siac_version REPLACE ".* " "")
list(JOIN siac_version . siac_version)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${siac_version_header})
