/* A first look at the data around the pieces of the spline, through the elements' corners and
 * means. It is cheap enough for data that are rough everywhere. */
#ifndef SIAC_SEPARABLE_PLAN_RELIEF_H
#define SIAC_SEPARABLE_PLAN_RELIEF_H

#include "filter/separable/plan/job.h"

/* The relief around each piece of a box, [component][z][y][x], where a piece has the index of its
 * lowest break. Returns null if memory runs out. The caller frees them. */
siac_relief* siac_find_reliefs(const siac_job* job, const siac_range pieces[3],
                               const siac_execution* serial);

#endif
