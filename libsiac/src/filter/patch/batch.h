/* One slot of a group's patches: an element for each vertex, treated at once. */
#ifndef SIAC_PATCH_BATCH_H
#define SIAC_PATCH_BATCH_H

#include "filter/patch/plan.h"

typedef struct siac_batch {
  const siac_patch_plan* plan;
  const siac_patch_loops* loops;
  const siac_patches* patches;
  const siac_slot* slot;
  int type;
  const siac_fit_rule* rule;
  int by_means;               /* if siac_batch_add_means() stands for siac_batch_matrix() */
  siac_lane_matrix geometry;  /* [vector][axis], in the frames */
  siac_lane_matrix monomials; /* [point][term] */
  siac_lanes* modes;          /* of the data */
  siac_lanes* series;         /* scratch for moments */
  siac_lanes* values;         /* [point] */
  siac_lanes* rows;           /* [row] */
} siac_batch;

/* An odd number of cache lines keeps the rows of a matrix from falling into the same sets. */
static inline int64_t siac_row_stride(int terms) {
  return terms | 1;
}

/* Returns 0 if memory runs out. Release the batch even so. */
int siac_batch_allocate(const siac_patch_plan* plan, const siac_patch_loops* loops,
                        siac_batch* batch);
void siac_batch_release(siac_batch* batch);

/* Puts the slot's elements into the patches' frames, and chooses their rule. */
void siac_batch_load(siac_batch* batch, const siac_patches* patches, const siac_slot* slot);

/* Gives the coordinates of the rule's points, which take the place of the monomials. */
siac_lane_matrix siac_batch_points(const siac_batch* batch);

/* Sets the monomials' values at those points, or their moments. */
void siac_batch_monomials(siac_batch* batch);

/* Writes the monomials' scaled rows, as far apart as in `monomials`. */
void siac_batch_matrix(const siac_batch* batch, siac_lanes* matrix);

/* Under a mean-square rule, the product of two monomials' rows is the mean of a third. This adds
 * such means, scaled as the products are, up to twice the fits' degree. */
void siac_batch_add_means(const siac_batch* batch, siac_lanes* means);

/* Sets `rows` to those of the data less `offset`; less those of `values`, if they are a fit's. */
void siac_batch_residual(const siac_batch* batch, const siac_polynomials* data, int component,
                         const siac_lanes* offset, int fitted);

/* Adds the transposed matrix times the scaled `rows` to the right-hand side. */
void siac_batch_project(const siac_batch* batch, siac_lanes* right);

/* Sets `modes` to the part of a mean-square rule's `rows` in each of the data's. */
void siac_batch_modes(const siac_batch* batch);

#endif
