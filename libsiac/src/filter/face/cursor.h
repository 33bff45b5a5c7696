/* One thread's means to evaluate a face filter's field.
 *
 * The value is continuous, but its derivatives jump a little between elements. So on a corner, an
 * edge or a face, the derivatives that are reported are the mean of those of all the elements that
 * share it, and within a thin layer they pass gradually into the element's own. */
#ifndef SIAC_FACE_CURSOR_H
#define SIAC_FACE_CURSOR_H

#include "filter/face/field.h"
#include "mesh/location.h"

/* A lattice of up to this many parts is evaluated at once. It has no point within the layers. */
enum { SIAC_MOST_LATTICE_PARTS = 32 };

typedef struct siac_face_cursor {
  const siac_face_field* field;
  int parts;             /* of the lattice along an axis, or 0 */
  int lattice_counts[3]; /* of its points */
  int64_t room;          /* for any tensor on the way to them */
  /* [component][entry][point], with siac_jet_entries() entries along the axes of space. */
  double* results;
  /* The rest is private. */
  double* own; /* the same, of one element's polynomial alone */
  double* scratch;
  double* geometry;
  double* map_modes;
  double* duals;
  siac_tensor map;
  int64_t mapped; /* the element whose map that is */
  double table[3][SIAC_FACE_MAX_COUNT][SIAC_MOST_LATTICE_PARTS + 1]; /* [order][mode][point] */
} siac_face_cursor;

/* Returns null if memory runs out. Release it with free(). It has a lattice if that has from 1 to
 * SIAC_MOST_LATTICE_PARTS parts. */
siac_face_cursor* siac_face_cursor_create(const siac_face_field* field, int parts);

/* Sets `own` to an element's polynomial and its derivatives, after the limiter, at the points that
 * the maps give. Returns their number. */
int siac_face_evaluate(siac_face_cursor* cursor, int64_t element, const siac_axis_map maps[3],
                       int order);

/* point.c: sets the results to the field at one point. */
void siac_face_at_point(siac_face_cursor* cursor, const siac_location* at, int order);

/* lattice.c: sets them at the lattice of an element that has no constraints. They are right on the
 * entities that have a bit in `wanted`, and the same to the bit from any element that has those. */
void siac_face_on_lattice(siac_face_cursor* cursor, int64_t element, uint32_t wanted, int order);

#endif
