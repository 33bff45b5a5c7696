#include "filter/face/estimate/element.h"

#include "filter/bounds.h"
#include "filter/face/estimate/candidates.h"
#include "filter/face/estimate/measures.h"
#include "filter/fading.h"

/* An element is a plateau if its range is below this fraction of that of the data around it. */
static const double PLATEAU = 0.04;
/* The limiter sets in where the doubt exceeds these fractions of that range. */
static const double DOUBT_BY_PLATEAU = 0.002;
static const double DOUBT_ELSEWHERE = 0.03;

/* The results for a group of components, in the estimator's unit. */
typedef struct element_result {
  int counts[3];
  double* modes;
  /* Summed over the axes: the faces' variances, and the squares that the modes' decay shows
   * missing. */
  double variance[SIAC_GROUP_COMPONENTS];
  double missing[SIAC_GROUP_COMPONENTS];
  double hindrance;
} element_result;

/* Adds a component's change, [line][mode], to its result. */
static void add_change(const siac_face_row* row, const double* change, const int counts[3],
                       double* modes) {
  const siac_axis_match* axes = row->slots[SIAC_OWN_SLOT].view.axes;
  const int strides[3] = {1, counts[0], counts[0] * counts[1]};
  const int step = strides[axes[0].axis];
  const int count = siac_filtered_count(row->counts[0] - 1);
  for (int line = 0; line < row->lines.count; ++line, change += count) {
    double* to = modes + row->lines.across[line].y * strides[axes[1].axis] +
                 row->lines.across[line].z * strides[axes[2].axis];
    for (int x = 0; x < count; ++x) {
      to[x * step] += change[x];
    }
  }
}

/* Adds the change along one axis, and its faces' measures. */
static void filter_along(siac_estimator* estimator, siac_face_row* row, element_result* result) {
  const int n = row->counts[0];
  siac_row_face faces[2];
  siac_row_measure(estimator, row);
  for (int side = 0; side < 2; ++side) {
    faces[side] = (siac_row_face){
        .estimator = estimator, .row = row, .side = side, .estimates = siac_estimate_count(n - 1)};
    siac_measure_face(faces + side);
  }
  siac_choose_lines(faces, row);
  siac_row_gather(estimator, row);
  /* A wall comes last, to learn from the other face. */
  const int first = row->first == SIAC_OWN_SLOT;
  for (int i = 0; i < 2; ++i) {
    siac_row_face* face = faces + (first ^ i);
    face->opposite = i > 0 ? faces + first : NULL;
    face->blend.changes =
        estimator->asked + i * estimator->components * row->lines.count * face->estimates;
    siac_judge_face(face);
    result->hindrance =
        fmax(result->hindrance, row->end - row->first < SIAC_WIDEST_WINDOW ? 1 : face->kinked);
  }
  for (int c = 0; c < estimator->components; ++c) {
    siac_close_element(faces, c, estimator->window);
    add_change(row, estimator->window, result->counts,
               result->modes + c * siac_tensor_size(result->counts));
    result->missing[c] += n > 3 ? row->missing[c] : 0;
    result->variance[c] += (faces[0].blend.variance[c] + faces[1].blend.variance[c]) / 2;
  }
}

/* A power of two that keeps the squares of such numbers from overflowing or vanishing. */
static double unit_for(double largest) {
  return largest > 0x1p-1000 && isfinite(largest) ? ldexp(1, -ilogb(largest)) : 1;
}

static double unit_of(const siac_estimator* estimator, const siac_face_row* rows) {
  double largest = 0;
  for (const siac_face_row* row = rows; row < rows + estimator->mesh->dimension; ++row) {
    for (int slot = row->first; slot < row->end; ++slot) {
      for (int c = 0; c < estimator->components; ++c) {
        const double* range = siac_polynomial_of(estimator->data, row->slots[slot].view.element,
                                                 estimator->first_component + c);
        largest = -range[SIAC_LEAST] > largest ? -range[SIAC_LEAST] : largest;
        largest = range[SIAC_GREATEST] > largest ? range[SIAC_GREATEST] : largest;
      }
    }
  }
  return unit_for(largest);
}

/* One component in the elements that touch one. */
typedef struct nearby_data {
  double range;
  double calmest; /* the narrowest range of any of them */
  double size;
} nearby_data;

static nearby_data look_around(const siac_estimator* estimator, int64_t element, int component) {
  siac_bounds range = siac_no_bounds();
  double calmest = INFINITY;
  SIAC_FOR_EACH_CONTACT(view, estimator->mesh->contacts, element) {
    const double* data = siac_polynomial_of(estimator->data, view->element, component);
    const double own = data[SIAC_GREATEST] - data[SIAC_LEAST];
    if (isfinite(own)) {
      range = siac_bounds_union(range, (siac_bounds){data[SIAC_LEAST], data[SIAC_GREATEST]});
      calmest = own < calmest ? own : calmest;
    }
  }
  return (nearby_data){range.highest - range.lowest, calmest, fmax(-range.lowest, range.highest)};
}

/* A smooth extremum may well lie beyond the data, so it takes a large doubt to call on the limiter,
 * unless there is a plateau nearby. */
static double roughness_of(const siac_estimator* estimator, const nearby_data* around,
                           double doubt) {
  const double plateau = siac_fade(around->calmest, PLATEAU * around->range);
  const double tolerated = plateau * DOUBT_BY_PLATEAU + (1 - plateau) * DOUBT_ELSEWHERE;
  return 1 - siac_fade(doubt, tolerated * around->range + 4 * estimator->noise * around->size);
}

/* The changes along the axes are added. What that leaves out is a product of two errors. */
static void find_change(siac_estimator* estimator, int64_t element, element_result* result) {
  const int dimension = estimator->mesh->dimension;
  memset(result->modes, 0,
         (size_t)estimator->components * siac_tensor_size(result->counts) * sizeof *result->modes);
  estimator->unit = 1;
  if (!siac_group_is_finite(estimator, element)) {
    return;
  }
  siac_face_row rows[3];
  for (int axis = 0; axis < dimension; ++axis) {
    siac_row_walk(estimator, element, axis, rows + axis);
  }
  estimator->unit = unit_of(estimator, rows);
  for (int axis = 0; axis < dimension; ++axis) {
    filter_along(estimator, rows + axis, result);
  }
}

/* An element's data, with as many modes as its result, in the estimator's scratch. */
static const double* padded_data(const siac_estimator* estimator, int64_t element, int component,
                                 const int counts[3]) {
  const siac_element_view own = siac_own_view(element, 0);
  const siac_tensor data = {{counts[0], counts[1], counts[2]}, estimator->nodal};
  const siac_gathering to = siac_gathering_into(&data);
  siac_gather_data(estimator->mesh, estimator->data, &own, component, 1, &to);
  return data.modes;
}

/* Turns a component's change into its result, and returns the norm of the change. */
static double add_data(const siac_estimator* estimator, int64_t element, int component,
                       const element_result* result) {
  const int size = siac_tensor_size(result->counts);
  const double scale = 1 / estimator->unit;
  const double* data =
      padded_data(estimator, element, estimator->first_component + component, result->counts);
  double* modes = result->modes + component * size;
  const double squares = estimator->kit->loops->squares(size, modes, NULL, 1);
  for (int i = 0; i < size; ++i) {
    modes[i] = data[i] + scale * modes[i];
  }
  return scale * sqrt(squares);
}

static void filter_group(siac_estimator* estimator, int64_t element, element_result* result,
                         siac_element_figures* figures) {
  nearby_data around[SIAC_GROUP_COMPONENTS] = {0};
  double whole_range = 0;
  for (int c = 0; c < estimator->components; ++c) {
    around[c] = look_around(estimator, element, estimator->first_component + c);
    whole_range = c > 0 ? hypot(whole_range, around[c].range) : around[c].range;
  }
  for (int c = 0; c < estimator->components; ++c) {
    estimator->shares[c] = 1 - siac_component_apartness(around[c].range, whole_range);
  }
  find_change(estimator, element, result);
  for (int c = 0; c < estimator->components; ++c) {
    /* A component that was judged with the whole vector has only its part of that variance. */
    const double fraction = whole_range > 0 ? around[c].range / whole_range : 1;
    const double part = 1 - estimator->shares[c] * (1 - fraction * fraction);
    const double whole_doubt =
        sqrt(part * (result->variance[c] + result->missing[c])) / estimator->unit;
    figures[c] =
        (siac_element_figures){.change = add_data(estimator, element, c, result),
                               .doubt = sqrt(part * result->variance[c]) / estimator->unit,
                               .roughness = roughness_of(estimator, around + c, whole_doubt),
                               .hindrance = result->hindrance};
  }
}

void siac_filter_element(siac_estimator* estimator, int64_t element, int count, double* modes,
                         siac_element_figures* figures) {
  const int components = estimator->data->components;
  const int dimension = estimator->mesh->dimension;
  estimator->components = siac_may_be_vector(components) ? components : 1;
  for (int first = 0; first < components; first += estimator->components) {
    element_result result = {
        .counts = {count, dimension > 1 ? count : 1, dimension > 2 ? count : 1}};
    result.modes = modes + (int64_t)first * siac_tensor_size(result.counts);
    estimator->first_component = first;
    filter_group(estimator, element, &result, figures + first);
  }
}

void siac_rejudge_element(const siac_estimator* estimator, int64_t element, int count,
                          const double* modes, siac_element_figures* figures) {
  const int dimension = estimator->mesh->dimension;
  const int counts[3] = {count, dimension > 1 ? count : 1, dimension > 2 ? count : 1};
  for (int c = 0; c < estimator->data->components; ++c) {
    const double* data = padded_data(estimator, element, c, counts);
    const nearby_data around = look_around(estimator, element, c);
    const double unit = unit_for(around.size);
    const int size = siac_tensor_size(counts);
    const double change =
        sqrt(estimator->kit->loops->squares(size, modes + c * size, data, unit)) / unit;
    if (change > figures[c].change) {
      figures[c].roughness =
          fmax(figures[c].roughness, roughness_of(estimator, &around, change - figures[c].change));
    }
  }
}
