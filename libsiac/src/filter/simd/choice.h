/* Choosing an instruction set, for the loops of every back end. */
#ifndef SIAC_FILTER_SIMD_CHOICE_H
#define SIAC_FILTER_SIMD_CHOICE_H

#include "siac/execution.h"
#include "siac/status.h"

/* Replaces SIAC_SIMD_AUTO by the widest set that the processor has, and refuses one that it lacks.
 */
siac_status siac_simd_choose(siac_simd* simd, siac_error* error);

#endif
