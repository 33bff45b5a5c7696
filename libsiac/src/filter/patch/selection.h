/* Choosing the elements of a vertex's fits, their weights, and the frame. */
#ifndef SIAC_PATCH_SELECTION_H
#define SIAC_PATCH_SELECTION_H

#include "filter/patch/plan.h"

/* A wide fit reaches no further, in rings of elements around its vertex. */
enum { SIAC_PATCH_RINGS = 4 };

/* One thread's scratch. Only what is used is ever touched. */
typedef struct siac_selector {
  int32_t* elements;
  double* scales;
  double* nearest;
  uint32_t* seen_element; /* the last search that met each */
  uint32_t* seen_vertex;
  uint32_t search;
} siac_selector;

/* Returns 0 if memory runs out. Release the selector even so. */
int siac_selector_allocate(const siac_unstructured* mesh, siac_selector* selector);
void siac_selector_release(siac_selector* selector);

/* Sets all but the patch's factor and refinements. Its lists lie in the selector. */
void siac_select_patch(const siac_patch_plan* plan, int64_t vertex, siac_fit_kind kind,
                       siac_selector* selector, siac_patch* patch);

/* Adds the elements at the vertex to a wide patch, as damping. */
void siac_damp_patch(const siac_patch_plan* plan, int64_t vertex, siac_patch* patch);

#endif
