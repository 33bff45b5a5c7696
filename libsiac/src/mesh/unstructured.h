/* A mesh of any elements, with how they are joined. */
#ifndef SIAC_MESH_UNSTRUCTURED_H
#define SIAC_MESH_UNSTRUCTURED_H

#include "mesh/guides.h"
#include "mesh/hats.h"

typedef struct siac_unstructured {
  /* This process's own elements come first, and then any halo. The arrays are borrowed. */
  siac_elements elements;
  int64_t owned;
  siac_vertices vertices;
  siac_hats hats;
  /* For each element, 0 if it is owned, 1 if a hat joins it to one that is, and so on up to
   * SIAC_FAR_RING. */
  unsigned char* ring;
  /* For each element, whether it is a copy that was shifted by periods; null without a periodic
   * axis. Such images are part of the halo, also on one process, so that filters see across the
   * seam. The array is borrowed. */
  const unsigned char* is_image;
  siac_box_tree tree; /* of the elements up to ring 1, but no image; empty until it is asked for */
  siac_guide* guides; /* [element], set for the curved ones in that tree; null if there are none */
  /* These are of the whole mesh, on all the processes. */
  int64_t total;
  siac_bounding_box bounds;
  double period[3]; /* the bounds' extent along a periodic axis, and otherwise 0 */
  const siac_bounding_box* rank_boxes; /* around what each can find; null without a halo */
  int nonconforming;                   /* if any vertex hangs */
  int spanned_axes;                    /* x alone (1), x and y (2), or all three */
  int bent;                            /* a curve or surface that is not straight or flat */
  double normal[3];                    /* of a flat surface */
} siac_unstructured;

enum { SIAC_FAR_RING = 3 };

/* Sets the vertices, hats and rings of a mesh that has its elements. Release it after a failure
 * too.
 */
siac_status siac_unstructured_connect(siac_unstructured* mesh, const siac_execution* execution,
                                      siac_error* error);
void siac_unstructured_release(siac_unstructured* mesh);

/* Solvers orient their elements either way. This tells if a volume is left-handed, or an element of
 * a flat surface faces away from its normal. */
int siac_is_mirrored(const siac_unstructured* mesh, int64_t element);

/* The polynomials of one array on such a mesh. */
typedef struct siac_polynomials {
  int components;
  int degree[SIAC_MAX_ELEMENT_TYPES];
  int count[SIAC_MAX_ELEMENT_TYPES]; /* of the first modes of each type's node set */
  int stride;
  /* [element][component][stride]: the least and the greatest value at the nodes, then the modes. */
  double* numbers;
} siac_polynomials;

enum { SIAC_LEAST, SIAC_GREATEST, SIAC_FIRST_MODE };

static inline double* siac_polynomial_of(const siac_polynomials* data, int64_t element,
                                         int component) {
  return data->numbers + (element * data->components + component) * data->stride;
}

#endif
