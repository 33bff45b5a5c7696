#include "models/differential/axis.h"

#include "base/error.h"
#include "base/memory.h"

#include <lapacke.h>

#include <math.h>
#include <stdlib.h>

/* Keeps the size of LAPACK's workspace within an int. */
enum { MAX_UNEVEN_NODES = 30000 };

static const double pi = 3.14159265358979323846;

void siac_fe_axis_release(siac_fe_axis* axis) {
  free(axis->rows);
  free(axis->modes);
  free(axis->eigenvalues);
}

static void add_element(siac_fe_axis* axis, int element, double length) {
  siac_tridiagonal_row* left = &axis->rows[element];
  siac_tridiagonal_row* right = &axis->rows[(element + 1) % axis->size];
  if (left == right) {
    left->mass = length;
    return;
  }
  left->mass += length / 3.0;
  right->mass += length / 3.0;
  left->stiffness += 1.0 / length;
  right->stiffness += 1.0 / length;
  left->next_mass = length / 6.0;
  left->next_stiffness = -1.0 / length;
}

siac_status siac_fe_axis_build(siac_fe_axis* axis, const siac_grid* grid, int index, int fix_ends,
                               siac_error* error) {
  const int elements = (int)grid->elements[index];
  const double* edges = grid->edges[index];
  /* A missing axis is one periodic element of length 1. */
  const int periodic = grid->periodic[index] || index >= grid->dimension;
  *axis = (siac_fe_axis){.size = elements + !periodic, .periodic = periodic, .uniform = !edges};
  axis->first_free = fix_ends && !periodic;
  axis->free_count = axis->size - 2 * axis->first_free;
  axis->rows = siac_allocate_zeroed(axis->size, sizeof *axis->rows);
  if (!axis->rows) {
    return SIAC_FAIL_MEMORY(error, "an axis of the grid");
  }
  for (int element = 0; element < elements; ++element) {
    const double length = edges ? edges[element + 1] - edges[element]
                                : (grid->upper[index] - grid->lower[index]) / elements;
    add_element(axis, element, length);
    axis->log_spacing += log(length) / elements;
  }
  return SIAC_OK;
}

/* On equal elements the modes are sines, cosines, or on a periodic axis their sums. */
static void find_even_modes(siac_fe_axis* axis) {
  const int64_t count = axis->free_count;
  const int64_t period = axis->periodic ? axis->size : 2 * ((int64_t)axis->size - 1);
  const double length = axis->size > 1 ? 6.0 * axis->rows[0].next_mass : axis->rows[0].mass;
  const double sine_weight = axis->periodic || axis->first_free;
  const double cosine_weight = !axis->first_free;
  for (int64_t mode = 0; mode < count; ++mode) {
    const int64_t waves = mode + axis->first_free;
    const double bend = pow(sin(pi * (double)waves / (double)period), 2.0);
    const double mass = length * (1.0 - 2.0 * bend / 3.0);
    axis->eigenvalues[mode] = 4.0 * bend / (length * mass);
    const int unpaired = waves == 0 || 2 * waves == period;
    const double squares = (double)period * (axis->periodic ? 1.0 : unpaired ? 0.5 : 0.25);
    for (int64_t i = 0; i < count; ++i) {
      const double angle =
          2.0 * pi * (double)(waves * (i + axis->first_free) % period) / (double)period;
      axis->modes[mode * count + i] =
          (cosine_weight * cos(angle) + sine_weight * sin(angle)) / sqrt(mass * squares);
    }
  }
}

/* Adds the free part of both matrices to dense zeroed ones. */
static void expand(const siac_fe_axis* axis, double* mass, double* stiffness) {
  const int64_t count = axis->free_count;
  for (int64_t i = 0; i < count; ++i) {
    const siac_tridiagonal_row row = axis->rows[i + axis->first_free];
    const int64_t next = (i + 1) % count;
    mass[i * count + i] += row.mass;
    stiffness[i * count + i] += row.stiffness;
    if (next > i || axis->periodic) {
      mass[i * count + next] += row.next_mass;
      mass[next * count + i] += row.next_mass;
      stiffness[i * count + next] += row.next_stiffness;
      stiffness[next * count + i] += row.next_stiffness;
    }
  }
}

static siac_status find_uneven_modes(siac_fe_axis* axis, siac_error* error) {
  const int count = axis->free_count;
  if (count > MAX_UNEVEN_NODES) {
    return SIAC_FAIL_MEMORY(error, "the modes of so long an uneven axis");
  }
  const int real_count = 1 + 6 * count + 2 * count * count;
  const int index_count = 3 + 5 * count;
  double* mass = siac_allocate_zeroed((int64_t)count * count + real_count, sizeof(double));
  lapack_int* indices = siac_allocate_zeroed(index_count, sizeof(lapack_int));
  siac_status status = SIAC_OK;
  if (!mass || !indices) {
    status = SIAC_FAIL_MEMORY(error, "the modes of an axis");
  } else {
    expand(axis, mass, axis->modes);
    if (LAPACKE_dsygvd_work(LAPACK_COL_MAJOR, 1, 'V', 'L', count, axis->modes, count, mass, count,
                            axis->eigenvalues, mass + (int64_t)count * count, real_count, indices,
                            index_count) != 0) {
      status = SIAC_FAIL(error, SIAC_ERROR_NUMERICAL,
                         "The modes of an axis could not be found. Check the grid's coordinates.");
    }
  }
  free(mass);
  free(indices);
  return status;
}

siac_status siac_fe_axis_diagonalise(siac_fe_axis* axis, siac_error* error) {
  axis->modes =
      siac_allocate_zeroed(siac_product(axis->free_count, axis->free_count), sizeof(double));
  axis->eigenvalues = siac_allocate_zeroed(axis->free_count, sizeof(double));
  if (!axis->modes || !axis->eigenvalues) {
    return SIAC_FAIL_MEMORY(error, "the modes of an axis");
  }
  if (axis->uniform || axis->free_count == 0) {
    find_even_modes(axis);
    return SIAC_OK;
  }
  return find_uneven_modes(axis, error);
}
