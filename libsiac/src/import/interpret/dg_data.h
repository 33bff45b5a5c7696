/* An interpreted dataset: a mesh, and arrays of polynomials on its elements. */
#ifndef SIAC_IMPORT_INTERPRET_DG_DATA_H
#define SIAC_IMPORT_INTERPRET_DG_DATA_H

#include "import/input/tuples.h"
#include "mesh/partition.h"
#include "mesh/subdivision.h"
#include "siac/dataset.h"

typedef struct siac_dg_array {
  const char* name;
  siac_element element;
  int components;
  double rounding;    /* the relative precision that the values really have */
  siac_tuples values; /* one for each element of `held` */
  siac_range held[3]; /* the rank's own elements, and any halo that it fetched */
  /* [components][2], or null: the extremes of the input's finite values, where `values` were
   * computed from those. They are the rank's own until siac_dg_whole_range() has been called. */
  double* range;
  int range_is_whole;
  siac_polynomials polynomials;  /* on the elements of the data's `mesh`, if they have one */
  struct siac_dg_array* limited; /* of split boxes, once Adaptive has asked */
} siac_dg_array;

/* What is known of an input without a look at its values. */
typedef struct siac_input_traits {
  int degree;     /* the one given, or else the highest that an element can hold */
  int nodal;      /* if the values are at the points of a solver's cells */
  int extends[3]; /* along each direction of the frame */
} siac_input_traits;

/* All but the values and the boxes is the same on every rank. Starts as zeros. */
typedef struct siac_dg_data {
  siac_mesh_kind kind;
  const char* why_not_cartesian;
  siac_grid grid; /* adopted; of a general mesh, one box around it */
  siac_frame frame;
  int ranks;
  siac_range own[3];
  /* Of a mesh that is not Cartesian. The version changes whenever the mesh does. */
  siac_unstructured* mesh;
  uint64_t mesh_version;
  siac_subdivision* subdivision;
  int lagrange; /* the input option, as 0 or 1 */
  siac_input_traits traits;
  siac_dg_array* arrays;
  int array_count;
  siac_scope memory;
} siac_dg_data;

void siac_dg_data_clear(siac_dg_data* data);

/* Appends an array, for which there is room, and takes over its scratch. */
siac_status siac_dg_data_add(siac_call* call, siac_dg_data* data, const siac_dg_array* array);

/* Divides the rank's own elements of a general mesh, unless that was last done just so. */
siac_status siac_dg_subdivide(siac_call* call, const siac_dg_data* data, int parts,
                              const siac_subdivision** subdivision);

/* Not to be read if the rank holds nothing. */
siac_coefficients siac_dg_coefficients(const siac_dg_array* array);

/* Gives each rank the array on a box of its choice, which may be empty or wrap around, as scratch.
 */
siac_status siac_dg_fetch(siac_call* call, const siac_dg_data* data, const siac_dg_array* array,
                          const siac_range wanted[3], siac_dg_array* fetched);

/* Has each rank hold a box around its own, if it does not yet. */
siac_status siac_dg_hold(siac_call* call, siac_dg_data* data, siac_dg_array* array,
                         const siac_range wanted[3]);

/* The largest finite magnitude on any rank. */
siac_status siac_dg_largest(siac_call* call, const siac_dg_array* array, double* largest);

/* Sets the array's `range`, as scratch, from values that are [element][component][node]. */
siac_status siac_dg_find_range(siac_call* call, const siac_tuples* values, siac_dg_array* array);

/* Makes the array's `range` that of all the ranks, once. Each must have set its own. */
siac_status siac_dg_whole_range(siac_call* call, const siac_dg_data* data, siac_dg_array* array);

#endif
