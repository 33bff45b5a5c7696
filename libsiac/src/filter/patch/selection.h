/* Choosing the elements of a vertex's fits, and their weights. */
#ifndef SIAC_PATCH_SELECTION_H
#define SIAC_PATCH_SELECTION_H

#include "filter/patch/plan.h"

/* A wide fit reaches no further, in rings of elements around its vertex. */
enum { SIAC_PATCH_RINGS = 4 };

/* One thread's scratch. Only what is used is ever touched. */
typedef struct siac_selector {
  siac_scaled_items list;
  double* nearest;
  double* spare;
  int32_t* vertices;
  uint32_t* seen_element; /* the last search that met each */
  uint32_t* seen_vertex;
  uint32_t search;
} siac_selector;

/* Release the selector even if memory runs out. Then this returns 0, as the functions below do. */
int siac_selector_allocate(const siac_unstructured* mesh, siac_selector* selector);
void siac_selector_release(siac_selector* selector);

/* Sets all but the patches' factor. Each fit gets one pass. */
int siac_select_patches(const siac_patch_plan* plan, const siac_vertex_group* group,
                        siac_fit_kind kind, siac_selector* selector, siac_patches* patches);

/* Adds the elements at a vertex to its wide patch, as damping. */
int siac_select_damping(const siac_patch_plan* plan, int64_t vertex, double scale,
                        siac_selector* selector, int lane, siac_slots* elements);

/* Lists the elements at each vertex that has a fit, under the narrow rule. Their scales are their
 * fractions of the volume. */
int siac_select_stars(const siac_patch_plan* plan, const siac_vertex_group* group,
                      const siac_patches* patches, siac_selector* selector, siac_slots* stars);

/* Lists those elements' corners, each once. A scale is the number of modes in such an element. */
int siac_select_corners(const siac_patch_plan* plan, const siac_vertex_group* group,
                        siac_selector* selector, siac_slots* corners);

#endif
