/* Blending two maps' results by a weight at each node. */
#ifndef SIAC_SEPARABLE_ENGINE_BLEND_H
#define SIAC_SEPARABLE_ENGINE_BLEND_H

#include "filter/separable/engine/input.h"

typedef enum siac_mix { SIAC_ALL_FIRST, SIAC_ALL_SECOND, SIAC_MIXED } siac_mix;

/* Which results some nodes need. Whole groups are computed, so the nodes may overhang the box of
 * weights; the overhang is unused. */
siac_mix siac_blend_mix(const siac_input_array* weights, const siac_range nodes[3]);

/* Blends `second` into `first`, which are laid out alike and hold one row of nodes in each of some
 * layers. `lines` counts those of a node, and `scratch` is as long as one. */
void siac_blend(const siac_input_array* weights, const siac_range nodes[3],
                const siac_line_counts* lines, const siac_loops* loops, double* scratch,
                const siac_lines* first, const siac_lines* second);

#endif
