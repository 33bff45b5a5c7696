/* A row: an element and those before and after it along one of its axes.
 *
 * The row's axes are the element's, with that one first. The filter acts along the row alone, so
 * each mode across it makes a *line* that is filtered by itself. */
#ifndef SIAC_FACE_ESTIMATE_ROW_H
#define SIAC_FACE_ESTIMATE_ROW_H

#include "filter/face/estimate/estimator.h"

/* The row's own element is in this slot. */
enum { SIAC_OWN_SLOT = SIAC_ROW_REACH };

typedef struct siac_row_slot {
  siac_element_view view;
  double size; /* over the own element's */
  double kink; /* the largest on the way from the own element */
} siac_row_slot;

typedef struct siac_face_row {
  int first; /* of the slots in use */
  int end;
  siac_row_slot slots[SIAC_ROW_SLOTS];
  int straight;
  int counts[3]; /* the own element's modes */
  int all_lines; /* of each component */
  /* What siac_row_measure() finds of the own element, in the estimator's unit. */
  const double* traces;                  /* [component][order of derivative][side][line] */
  double missing[SIAC_GROUP_COMPONENTS]; /* the mean square of what it lacks along the row */
  double decay[SIAC_GROUP_COMPONENTS];   /* of its top modes' squares: near 1 at a front */
  /* The mean square of the derivative along each axis, unless the row is straight. */
  double steepness[SIAC_GROUP_COMPONENTS][3];
  /* The lines that are filtered. Most of a hexahedron's have next to no error along the row. */
  siac_line_list lines;
  /* [line][slot][mode]: those lines, component by component, in the estimator's unit and less
   * the own element's mean. Unless the row is straight, the lines of x, y and z follow. */
  double* modes;
  int64_t line_stride;
  int bend_lines; /* of each coordinate */
} siac_face_row;

/* Where one of the lines that are filtered is among all of them. */
static inline int siac_line_index(const siac_face_row* row, int line) {
  return row->lines.across[line].z * row->counts[1] + row->lines.across[line].y;
}

/* Finds the row's elements. It ends at a wall, at a hanging face, at a change of degree, at a great
 * change of size, and before data that are not finite. */
void siac_row_walk(const siac_estimator* estimator, int64_t element, int axis, siac_face_row* row);

/* Fetches their modes, once the lines are chosen. */
void siac_row_gather(const siac_estimator* estimator, siac_face_row* row);

/* Fetches one component of any element's data, as siac_row_gather() does. */
void siac_row_gather_data(const siac_estimator* estimator, const siac_face_row* row,
                          const siac_element_view* view, int component, const siac_gathering* to);

/* The link at one side of a row's element, with the next element's view along the row's axes. */
siac_link siac_row_link(const siac_face_mesh* mesh, const siac_element_view* from, int side);

int siac_group_is_finite(const siac_estimator* estimator, int64_t element);

#endif
