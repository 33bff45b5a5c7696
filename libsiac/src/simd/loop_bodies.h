/* The loops of loops.h, for a file that has defined its vectors:
 *   vector, LANES, REGISTERS   the type, its length, and how many the processor holds
 *   splat, multiply_add, load_pairs, store_interleaved, to_floats, store_past_cache, end_streaming
 */
#ifndef SIAC_SIMD_LOOP_BODIES_H
#define SIAC_SIMD_LOOP_BODIES_H

#include "simd/across.h"
#include "simd/along.h"
#include "simd/lanewise.h"
#include "simd/sitewise.h"
#include "simd/split.h"
#include "simd/stream.h"

static const siac_loops LOOPS = {
    LANES, along, sitewise, across, split_tuples, blend, squared_distances, stream, end_streaming};

#endif
