#include "base/arguments.h"

#include "base/error.h"

#include <string.h>

static siac_status read_size(const void* given, size_t size, const char* type_name,
                             size_t* given_size, siac_error* error) {
  memcpy(given_size, given, sizeof *given_size);
  if (*given_size <= sizeof *given_size || *given_size > size) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "The %s has struct_size %zu, where this library knows %zu. Start from "
                     "%s_defaults(), and use a library no older than its headers.",
                     type_name, *given_size, size, type_name);
  }
  return SIAC_OK;
}

static void copy_past_size(void* to, const void* from, size_t size) {
  memcpy((char*)to + sizeof size, (const char*)from + sizeof size, size - sizeof size);
}

siac_status siac_adopt(void* adopted, size_t size, const void* given, const char* type_name,
                       siac_error* error) {
  size_t given_size = 0;
  if (given) {
    SIAC_TRY(read_size(given, size, type_name, &given_size, error));
    copy_past_size(adopted, given, given_size);
    memcpy(adopted, &size, sizeof size);
  }
  return SIAC_OK;
}

siac_status siac_hand_back(void* given, const void* filled, size_t size, const char* type_name,
                           siac_error* error) {
  if (!given) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The %s is null. Give one to fill.", type_name);
  }
  size_t given_size = 0;
  SIAC_TRY(read_size(given, size, type_name, &given_size, error));
  copy_past_size(given, filled, given_size);
  return SIAC_OK;
}
