/* Reading the caller's size-led structs. */
#ifndef SIAC_BASE_ARGUMENTS_H
#define SIAC_BASE_ARGUMENTS_H

#include "siac/status.h"

#include <stddef.h>

/* Copies `given` over `adopted`, which holds the defaults, so that fields the caller's header
 * lacks keep them. A null `given` leaves the defaults. A field added to a public struct must
 * start past the old struct's tail padding. */
siac_status siac_adopt(void* adopted, size_t size, const void* given, const char* type_name,
                       siac_error* error);

/* The other way: copies as much of a library's struct as the caller's has room for. */
siac_status siac_hand_back(void* given, const void* filled, size_t size, const char* type_name,
                           siac_error* error);

#endif
