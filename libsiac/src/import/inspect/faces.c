#include "import/inspect/faces.h"

#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "base/values.h"
#include "import/inspect/order.h"
#include "mesh/grid.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_MODES = SIAC_MAX_MODES * SIAC_MAX_MODES * SIAC_MAX_MODES };
enum { SCALE_DRAWS = 1024, NUMBERS_A_DRAW = 32, FEWEST_DRAWS = 8 };
static const double TYPICAL_POWER = 0.25;

void siac_subject_release(siac_subject* subject) {
  free(subject->modes);
  free(subject->scratch);
}

static double find_scale(const siac_subject* subject) {
  const int64_t count = siac_product3(subject->grid.elements) * subject->tuple;
  const int64_t draws = siac_min(count, SCALE_DRAWS);
  double largest = 0;
  for (int64_t draw = 0; draw < draws; ++draw) {
    const double value = siac_value_at(subject->data.data, subject->data.type,
                                       siac_sample_index(draw, draws, count));
    largest = isnormal(value) ? fmax(largest, fabs(value)) : largest;
  }
  return largest > 0 ? 1 / largest : 1;
}

siac_status siac_subject_adopt(siac_subject* subject, const siac_grid* grid,
                               const siac_element* element, const siac_coefficients* data,
                               siac_error* error) {
  memset(subject, 0, sizeof *subject);
  SIAC_TRY(siac_grid_adopt(&subject->grid, grid, error));
  SIAC_TRY(siac_element_adopt(&subject->element, element, subject->grid.dimension, error));
  int count = 0;
  SIAC_TRY(siac_element_modes(&subject->element, subject->grid.dimension, &count, NULL, error));
  SIAC_TRY(siac_whole_data_adopt(&subject->data, data, &subject->grid, count, error));
  subject->tuple = count * subject->data.components;
  subject->scale = find_scale(subject);
  subject->modes = siac_allocate_aligned(3 * MOST_MODES, sizeof *subject->modes);
  subject->scratch = siac_allocate_aligned(5 * MOST_MODES, sizeof *subject->scratch);
  if (!subject->modes || !subject->scratch) {
    return SIAC_FAIL_MEMORY(error, "checking the data");
  }
  subject->only_component = -1;
  siac_subject_read_as(subject, &subject->element, SIAC_ORDER_EXPECTED);
  return SIAC_OK;
}

int siac_subject_read_as(siac_subject* subject, const siac_element* element, siac_order order) {
  const int dimension = subject->grid.dimension;
  int count = 0;
  if (siac_element_modes(element, dimension, &count, NULL, NULL) != SIAC_OK ||
      subject->tuple % count != 0 || !siac_order_modes(element, dimension, order, subject->modes)) {
    return 0;
  }
  subject->mode_count = count;
  subject->components_first = siac_order_puts_components_first(order);
  siac_tensor_map* map = &subject->to_legendre;
  siac_basis_matrix matrix;
  map->dimension = dimension;
  for (int axis = 0; axis < 3; ++axis) {
    const int degree = axis < dimension ? element->degree[axis] : 0;
    if (axis == 0 || degree + 1 != map->rows[axis - 1]) {
      siac_basis_to_legendre(element->basis, degree, &matrix);
    }
    map->rows[axis] = map->columns[axis] = degree + 1;
    /* To Legendre polynomials of unit mean square, so that norms are sums of squares. */
    for (int n = 0; n <= degree; ++n) {
      for (int j = 0; j <= degree; ++j) {
        map->entry[axis][n][j] = (double)matrix.entry[n][j] / sqrt(2 * n + 1);
      }
    }
  }
  return 1;
}

static int tensor_size(const siac_subject* subject) {
  const int* rows = subject->to_legendre.rows;
  return rows[0] * rows[1] * rows[2];
}

/* Converts one component of an element into one of three places in the scratch. */
static const double* convert(const siac_subject* subject, int64_t element, int component,
                             int place) {
  const int stride = subject->components_first ? subject->tuple / subject->mode_count : 1;
  const int first = subject->components_first ? component : component * subject->mode_count;
  const int* rows = subject->to_legendre.rows;
  double* values = subject->scratch + 3 * MOST_MODES;
  memset(values, 0, (size_t)tensor_size(subject) * sizeof *values);
  for (int i = 0; i < subject->mode_count; ++i) {
    const int* mode = subject->modes + 3 * i;
    values[(mode[2] * rows[1] + mode[1]) * rows[0] + mode[0]] =
        subject->scale * siac_value_at(subject->data.data, subject->data.type,
                                       element * subject->tuple + first + i * stride);
  }
  double* result = subject->scratch + place * MOST_MODES;
  siac_tensor_map_apply(&subject->to_legendre, values, values + MOST_MODES, result);
  return result;
}

typedef struct face {
  int axis;
  int64_t below;
  int64_t above;
  int64_t distant;
  double stretch; /* the size of the element below over that of the one above */
} face;

static void add_traces(const siac_subject* subject, const face* at, const double* below,
                       const double* above, siac_face_measures* squares) {
  const int* rows = subject->to_legendre.rows;
  const int count = rows[at->axis];
  const int stride = at->axis == 0 ? 1 : (at->axis == 1 ? rows[0] : rows[0] * rows[1]);
  double ends[SIAC_MAX_MODES];
  for (int n = 0; n < count; ++n) {
    ends[n] = sqrt(2 * n + 1);
  }
  for (int slab = 0; slab < tensor_size(subject); slab += stride * count) {
    for (int line = slab; line < slab + stride; ++line) {
      double jump = 0;
      double kink = 0;
      for (int n = 0; n < count; ++n) {
        const double end = ends[n];
        const double facing = (n % 2 ? -end : end) * above[line + n * stride];
        jump += end * below[line + n * stride] - facing;
        kink += n * (n + 1) * (end * below[line + n * stride] + at->stretch * facing);
      }
      /* Across the smaller element, whose slope has the more rounding. */
      kink /= count * (count + 1) * (at->stretch > 1 ? at->stretch : 1);
      squares->jump += jump * jump;
      squares->kink += kink * kink;
    }
  }
}

static siac_face_measures face_squares(const siac_subject* subject, const face* at) {
  siac_face_measures squares = {0};
  const int only = subject->only_component;
  const int end = only < 0 ? subject->tuple / subject->mode_count : only + 1;
  for (int component = only < 0 ? 0 : only; component < end; ++component) {
    const double* below = convert(subject, at->below, component, 0);
    const double* above = convert(subject, at->above, component, 1);
    const double* distant = convert(subject, at->distant, component, 2);
    add_traces(subject, at, below, above, &squares);
    for (int i = 0; i < tensor_size(subject); ++i) {
      squares.step += (below[i] - above[i]) * (below[i] - above[i]);
      squares.spread += (below[i] - distant[i]) * (below[i] - distant[i]);
      squares.size += below[i] * below[i];
    }
  }
  return squares;
}

static double element_size(const siac_grid* grid, int axis, int64_t index) {
  return grid->edges[axis] ? grid->edges[axis][index + 1] - grid->edges[axis][index] : 1;
}

/* Face `number` among those of `planes` planes from `first`. */
static face find_face(const siac_grid* grid, int axis, int64_t first, int64_t planes,
                      int64_t number) {
  const int64_t* n = grid->elements;
  const int64_t stride = axis == 0 ? 1 : (axis == 1 ? n[0] : n[0] * n[1]);
  const int64_t index = first + number / stride % planes;
  const int64_t next = (index + 1) % n[axis];
  const int64_t start = number / stride / planes * stride * n[axis] + number % stride;
  return (face){axis, start + index * stride, start + next * stride, 0,
                element_size(grid, axis, index) / element_size(grid, axis, next)};
}

/* Returns how many faces it added. */
static int64_t add_axis(const siac_subject* subject, int axis, int64_t plane, int64_t wanted,
                        siac_face_measures* sums) {
  const siac_grid* grid = &subject->grid;
  const int64_t elements = siac_product3(grid->elements);
  const int64_t planes = plane == SIAC_INNER_FACES ? grid->elements[axis] - 1 : 1;
  const int64_t count = elements / grid->elements[axis] * planes;
  const int64_t draws = siac_min(count, wanted);
  int64_t added = 0;
  for (int64_t draw = 0; draw < draws; ++draw) {
    face at =
        find_face(grid, axis, siac_max(plane, 0), planes, siac_sample_index(draw, draws, count));
    at.distant = (int64_t)(siac_scramble(at.below) % (uint64_t)elements);
    const siac_face_measures squares = face_squares(subject, &at);
    if (isfinite(squares.jump + squares.kink + squares.step + squares.spread + squares.size)) {
      sums->jump += squares.jump;
      sums->kink += squares.kink;
      sums->step += squares.step;
      sums->spread += squares.spread;
      sums->size += squares.size;
      sums->typical_jump += pow(squares.jump, TYPICAL_POWER / 2);
      sums->typical_kink += pow(squares.kink, TYPICAL_POWER / 2);
      sums->varied += squares.step > 1e-20 * squares.size;
      ++added;
    }
  }
  return added;
}

siac_face_measures siac_measure_faces(const siac_subject* subject, int axis, int64_t plane,
                                      int64_t draws) {
  const int64_t wanted = siac_clamp(draws * NUMBERS_A_DRAW / subject->tuple, FEWEST_DRAWS, draws);
  siac_face_measures sums = {0};
  int64_t added = 0;
  for (int each = 0; each < subject->grid.dimension; ++each) {
    if (axis == each || axis == SIAC_EVERY_AXIS) {
      added += add_axis(subject, each, plane, wanted, &sums);
    }
  }
  const double count = (double)siac_max(added, 1);
  return (siac_face_measures){.jump = sqrt(sums.jump / count),
                              .kink = sqrt(sums.kink / count),
                              .step = sqrt(sums.step / count),
                              .spread = sqrt(sums.spread / count),
                              .size = sqrt(sums.size / count),
                              .typical_jump = pow(sums.typical_jump / count, 1 / TYPICAL_POWER),
                              .typical_kink = pow(sums.typical_kink / count, 1 / TYPICAL_POWER),
                              .varied = sums.varied};
}

double siac_jump_noise(const siac_face_measures* measures, double rounding) {
  return fmax(4 * rounding, 1e-13) * measures->size;
}
