/* A first look at the data around breaks, through the elements' corners and means. It is cheap
 * enough for data that are rough everywhere. */
#ifndef SIAC_SEPARABLE_PLAN_RELIEF_H
#define SIAC_SEPARABLE_PLAN_RELIEF_H

#include "filter/separable/plan/job.h"

/* Each measure is kept as the largest of something, so a least one has its sign changed. */
enum {
  SIAC_LOWEST,
  SIAC_HIGHEST,
  SIAC_REACHED_BELOW,
  SIAC_REACHED_ABOVE,
  SIAC_HELD_BELOW,
  SIAC_HELD_ABOVE,
  SIAC_JUMP,
  SIAC_CALMEST,
  SIAC_QUIETEST,
  SIAC_RELIEF_MEASURES
};

typedef struct siac_reliefs {
  const siac_range* breaks; /* [3] */
  int64_t* offsets[3];      /* what each break adds to an index in the measures */
  int64_t component_stride;
  double* measures[SIAC_RELIEF_MEASURES];
  double* memory;
} siac_reliefs;

/* Surveys a box of breaks. Returns 0 if memory runs out. Release even after a failure. */
int siac_reliefs_initialize(siac_reliefs* reliefs, const siac_job* job, const siac_range breaks[3],
                            const siac_execution* serial);
void siac_reliefs_release(siac_reliefs* reliefs);

static inline siac_relief siac_relief_at(const siac_reliefs* r, int component,
                                         const int64_t node[3]) {
  int64_t i = component * r->component_stride;
  for (int axis = 0; axis < 3; ++axis) {
    i += r->offsets[axis][node[axis] - r->breaks[axis].first];
  }
  double* const* m = r->measures;
  return (siac_relief){.range = {-m[SIAC_LOWEST][i], m[SIAC_HIGHEST][i]},
                       .reached = {-m[SIAC_REACHED_BELOW][i], m[SIAC_REACHED_ABOVE][i]},
                       .held = {-m[SIAC_HELD_BELOW][i], m[SIAC_HELD_ABOVE][i]},
                       .jump = m[SIAC_JUMP][i],
                       .calmest = -m[SIAC_CALMEST][i],
                       .quietest = -m[SIAC_QUIETEST][i]};
}

#endif
