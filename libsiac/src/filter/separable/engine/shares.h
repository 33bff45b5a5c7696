/* Blending two maps' results by a share at each site. */
#ifndef SIAC_SEPARABLE_ENGINE_SHARES_H
#define SIAC_SEPARABLE_ENGINE_SHARES_H

#include "filter/separable/engine/source.h"

typedef enum siac_mix { SIAC_ALL_FIRST, SIAC_ALL_SECOND, SIAC_MIXED } siac_mix;

/* Which results some sites need. Whole groups are computed, so the sites may overhang the box of
 * shares; the overhang is unused. */
siac_mix siac_shares_mix(const siac_source* shares, const siac_range sites[3]);

/* Blends `second` into `first`, which are laid out alike and hold one row of sites in each of some
 * layers. `lines` counts those of a site, and `room` is as long as one. */
void siac_shares_blend(const siac_source* shares, const siac_range sites[3],
                       const siac_line_counts* lines, const siac_loops* loops, double* room,
                       const siac_rows* first, const siac_rows* second);

#endif
