/* The version of these headers, and of the library that is running. */
#ifndef SIAC_VERSION_H
#define SIAC_VERSION_H

#include "siac/export.h"

SIAC_BEGIN_DECLARATIONS

/* The build takes the version of everything it makes from these three lines. */
#define SIAC_VERSION_MAJOR 0
#define SIAC_VERSION_MINOR 2
#define SIAC_VERSION_PATCH 0

/* "MAJOR.MINOR.PATCH" of the library, which may be later than a program's headers. */
SIAC_API const char* siac_version(void);

SIAC_END_DECLARATIONS

#endif
