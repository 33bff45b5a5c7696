/* Filling a siac_error, and passing failures up. */
#ifndef SIAC_BASE_ERROR_H
#define SIAC_BASE_ERROR_H

#include "siac/status.h"

/* Has the compiler check a format. To MinGW, "printf" means Microsoft's, which is not linked. */
#ifdef __MINGW32__
#define SIAC_PRINTS(text, first) __attribute__((format(gnu_printf, text, first)))
#else
#define SIAC_PRINTS(text, first) __attribute__((format(printf, text, first)))
#endif

SIAC_PRINTS(3, 4)
void siac_error_set(siac_error* error, siac_status status, const char* format, ...);

/* Records a message and yields `status`. A macro, so that static analysis sees the value. */
#define SIAC_FAIL(error, status, ...) (siac_error_set((error), (status), __VA_ARGS__), (status))

#define SIAC_FAIL_MEMORY(error, what)                                                              \
  SIAC_FAIL((error), SIAC_ERROR_MEMORY,                                                            \
            "There is not enough memory for %s. Use a smaller input or free some memory.", (what))

/* Returns from the calling function if the call fails. */
#define SIAC_TRY(call)                                                                             \
  do {                                                                                             \
    const siac_status tried_status = (call);                                                       \
    if (tried_status != SIAC_OK) {                                                                 \
      return tried_status;                                                                         \
    }                                                                                              \
  } while (0)

#endif
