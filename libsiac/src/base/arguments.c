#include "base/arguments.h"

#include "base/error.h"

#include <string.h>

siac_status siac_adopt(void* adopted, size_t size, const void* given, const char* type_name,
                       siac_error* error) {
  if (!given) {
    return SIAC_OK;
  }
  size_t given_size = 0;
  memcpy(&given_size, given, sizeof given_size);
  if (given_size <= sizeof given_size || given_size > size) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The %s has struct_size %zu, where this library knows %zu. Start from "
                     "%s_defaults(), and use a library no older than its headers.",
                     type_name, given_size, size, type_name);
  }
  memcpy(adopted, given, given_size);
  memcpy(adopted, &size, sizeof size);
  return SIAC_OK;
}
