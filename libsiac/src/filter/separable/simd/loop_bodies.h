/* The loops of loops.h, for a file that has defined its vectors:
 *   vector, LANES, REGISTERS   the type, its length, and how many the processor holds
 *   splat, multiply_add, lesser, greater, load_pairs, store_interleaved
 *   stream, end_streaming      by including stream.h, or from another instruction set
 */
#ifndef SIAC_SEPARABLE_SIMD_LOOP_BODIES_H
#define SIAC_SEPARABLE_SIMD_LOOP_BODIES_H

#include "filter/separable/simd/across.h"
#include "filter/separable/simd/along.h"
#include "filter/separable/simd/extremes.h"
#include "filter/separable/simd/lanewise.h"
#include "filter/separable/simd/modes.h"
#include "filter/separable/simd/nodewise.h"
#include "filter/separable/simd/split.h"

static const siac_loops LOOPS = {LANES,        along,    nodewise,     across,
                                 split_tuples, to_modes, add_weighted, squared_distances,
                                 extremes,     largest,  stream,       end_streaming};

#endif
