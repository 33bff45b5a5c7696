/* How a long call runs: threads, instruction set, progress and abort.
 *
 * Like every struct that a caller fills, siac_execution leads with its size and only ever gains
 * fields at its end. Start from its _defaults() function, which is compiled into the caller, so
 * that a program keeps working with later versions of the library. */
#ifndef SIAC_EXECUTION_H
#define SIAC_EXECUTION_H

#include "siac/export.h"

#include <stddef.h>
#include <string.h>

SIAC_BEGIN_DECLARATIONS

typedef enum siac_simd {
  SIAC_SIMD_AUTO = 0, /* the widest that the processor has */
  SIAC_SIMD_PORTABLE = 1,
  SIAC_SIMD_AVX2 = 2,
  SIAC_SIMD_AVX512 = 3
} siac_simd;

/* Told the share of the work done, from 0 to 1, on the calling thread alone. Returns non-zero to
 * end the call with SIAC_ERROR_ABORTED. */
typedef int (*siac_progress_function)(double fraction, void* context);

/* Wherever a function takes this struct, null means the defaults. */
typedef struct siac_execution {
  size_t struct_size;
  int threads; /* 0: OpenMP's default. Results do not depend on it. */
  siac_simd simd;
  siac_progress_function progress; /* may be null */
  void* progress_context;
} siac_execution;

static inline siac_execution siac_execution_defaults(void) {
  siac_execution execution;
  memset(&execution, 0, sizeof execution);
  execution.struct_size = sizeof execution;
  return execution;
}

/* Returns non-zero if this build and this processor can run an instruction set.
 *
 * @param[in] simd The instruction set. */
SIAC_API int siac_simd_available(siac_simd simd);

SIAC_END_DECLARATIONS

#endif
