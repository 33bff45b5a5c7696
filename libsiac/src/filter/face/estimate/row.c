#include "filter/face/estimate/row.h"

#include "base/integers.h"

/* A row ends where the size changes by more than this from one element to the next. */
static const double WIDEST_RATIO = 8;
/* Its elements' errors may differ by this factor, which leaves the models ten digits. */
static const double ROW_CONDITION = 1e6;

siac_link siac_row_link(const siac_face_mesh* mesh, const siac_element_view* from, int side) {
  const siac_axis_match along = from->axes[0];
  const siac_link* link = siac_link_of(mesh, from->element, along.axis, side ^ along.flipped);
  siac_link turned = *link;
  for (int axis = 0; axis < 3; ++axis) {
    turned.view.axes[axis] = link->view.axes[from->axes[axis].axis];
    turned.view.axes[axis].flipped ^= from->axes[axis].flipped;
  }
  return turned;
}

int siac_group_is_finite(const siac_estimator* estimator, int64_t element) {
  int finite = 1;
  for (int c = 0; c < estimator->components; ++c) {
    finite &= isfinite(siac_polynomial_of(estimator->data, element,
                                          estimator->first_component + c)[SIAC_FIRST_MODE]) != 0;
  }
  return finite;
}

/* An element's error goes like its size to the power k + 1, and the models must span that. */
static int is_comparable(const siac_face_row* row, double step, double size) {
  double error = 1;
  for (int power = 0; power < row->counts[0]; ++power) {
    error *= size;
  }
  return step <= WIDEST_RATIO && step * WIDEST_RATIO >= 1 && error <= ROW_CONDITION &&
         error * ROW_CONDITION >= 1;
}

/* Adds elements at one side, until there are `most` there or the row ends. */
static void extend(const siac_estimator* estimator, siac_face_row* row, int side, int most) {
  const int direction = 2 * side - 1;
  for (int last = side ? row->end - 1 : row->first; direction * (last - SIAC_OWN_SLOT) < most;
       last += direction) {
    const siac_row_slot* from = row->slots + last;
    const siac_link link = siac_row_link(estimator->mesh, &from->view, side);
    int counts[3];
    if (link.view.element < 0) {
      return;
    }
    row->straight &=
        link.straight || last != SIAC_OWN_SLOT; /* its jumps count even if it ends the row */
    siac_data_counts(estimator->mesh, estimator->data, &link.view, counts);
    if (counts[0] != row->counts[0] || !is_comparable(row, link.size, from->size * link.size) ||
        !siac_group_is_finite(estimator, link.view.element)) {
      return;
    }
    row->slots[last + direction] = (siac_row_slot){link.view, from->size * link.size,
                                                   link.kink > from->kink ? link.kink : from->kink};
    row->straight &= link.straight;
    row->first -= !side;
    row->end += side;
  }
}

void siac_row_walk(const siac_estimator* estimator, int64_t element, int axis, siac_face_row* row) {
  row->first = SIAC_OWN_SLOT;
  row->end = SIAC_OWN_SLOT + 1;
  row->slots[SIAC_OWN_SLOT] = (siac_row_slot){siac_own_view(element, axis), 1, 0};
  row->straight = 1;
  siac_data_counts(estimator->mesh, estimator->data, &row->slots[SIAC_OWN_SLOT].view, row->counts);
  row->all_lines = row->counts[1] * row->counts[2];
  extend(estimator, row, 0, SIAC_WIDEST_WINDOW / 2);
  extend(estimator, row, 1, SIAC_WIDEST_WINDOW / 2);
  for (int side = 0; side < 2 && row->end - row->first < SIAC_WIDEST_WINDOW; ++side) {
    extend(estimator, row, side, SIAC_ROW_REACH);
  }
}

void siac_row_gather_data(const siac_estimator* estimator, const siac_face_row* row,
                          const siac_element_view* view, int component, const siac_gathering* to) {
  const int c = estimator->first_component + component;
  const double* own =
      siac_polynomial_of(estimator->data, row->slots[SIAC_OWN_SLOT].view.element, c);
  siac_gather_data(estimator->mesh, estimator->data, view, c, estimator->unit, to);
  to->modes[0] -= estimator->unit * own[SIAC_FIRST_MODE];
}

void siac_row_gather(const siac_estimator* estimator, siac_face_row* row) {
  const int* counts = row->counts;
  const int dimension = estimator->mesh->dimension;
  const int across[2] = {dimension > 1 ? SIAC_BEND_MODES : 1, dimension > 2 ? SIAC_BEND_MODES : 1};
  row->modes = estimator->row;
  row->line_stride = SIAC_ROW_SLOTS * counts[0];
  row->bend_lines = row->straight ? 0 : across[0] * across[1];
  for (int slot = row->first; slot < row->end; ++slot) {
    const siac_element_view* view = &row->slots[slot].view;
    siac_gathering to = {{counts[0], counts[1], counts[2]},
                         row->modes + slot * counts[0],
                         1,
                         row->line_stride,
                         &row->lines};
    for (int c = 0; c < estimator->components; ++c, to.modes += row->lines.count * to.line_stride) {
      siac_row_gather_data(estimator, row, view, c, &to);
    }
    if (!row->straight) {
      siac_gather_geometry(
          estimator->mesh, view, row->slots[SIAC_OWN_SLOT].view.element,
          &(siac_gathering){{counts[0], across[0], across[1]}, to.modes, 1, to.line_stride, NULL},
          row->bend_lines * row->line_stride);
    }
  }
}
