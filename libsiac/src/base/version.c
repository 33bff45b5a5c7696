#include "siac/version.h"

#define QUOTED(token) #token
#define TEXT(macro) QUOTED(macro)

const char* siac_version(void) {
  return TEXT(SIAC_VERSION_MAJOR) "." TEXT(SIAC_VERSION_MINOR) "." TEXT(SIAC_VERSION_PATCH);
}
