#include "models/dg/forcing.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

siac_status siac_dg_forcing_init(siac_dg_forcing* forcing, const siac_dg_space* space,
                                 const siac_problem* problem, siac_error* error) {
  forcing->time = forcing->last_sample_time = NAN;
  if (problem->source.evaluate) {
    SIAC_TRY(siac_dg_projector_init(&forcing->source_projector, space, SIAC_WHOLE_ELEMENT,
                                    problem->source, "`source`", error));
    forcing->size = space->size;
  }
  int64_t wall_starts[3] = {-1, -1, -1};
  for (int axis = 0; axis < space->grid.dimension; ++axis) {
    if (!space->grid.periodic[axis]) {
      SIAC_TRY(siac_dg_projector_init(&forcing->wall_projectors[axis], space, axis,
                                      problem->boundary, "for the boundary value", error));
      const int64_t faces = 2 * (space->element_count / space->grid.elements[axis]);
      wall_starts[axis] = forcing->size;
      forcing->size += faces * space->components * space->line_count[axis];
    }
  }
  forcing->values =
      siac_allocate_zeroed(forcing->size, (1 + SIAC_MOST_FORCING_SAMPLES) * sizeof(double));
  if (!forcing->values) {
    return SIAC_FAIL_MEMORY(error, "the source and boundary values");
  }
  forcing->samples = forcing->values + forcing->size;
  forcing->source = problem->source.evaluate ? forcing->values : NULL;
  for (int axis = 0; axis < 3; ++axis) {
    forcing->walls[axis] = wall_starts[axis] < 0 ? NULL : forcing->values + wall_starts[axis];
  }
  return SIAC_OK;
}

void siac_dg_forcing_release(siac_dg_forcing* forcing) {
  siac_dg_projector_release(&forcing->source_projector);
  for (int axis = 0; axis < 3; ++axis) {
    siac_dg_projector_release(&forcing->wall_projectors[axis]);
  }
  free(forcing->values);
}

int siac_dg_forcing_acts(const siac_dg_forcing* forcing) {
  int acts = forcing->source_projector.formula.evaluate != NULL;
  for (int axis = 0; axis < 3; ++axis) {
    acts |= forcing->wall_projectors[axis].formula.evaluate != NULL;
  }
  return acts;
}

double* siac_dg_wall_trace(const siac_dg_forcing* forcing, const siac_dg_space* space,
                           const siac_dg_place* place, int axis, int side) {
  const int first = (axis + 1) % 3;
  const int64_t face =
      place->index[first] + space->grid.elements[first] * place->index[(axis + 2) % 3];
  return forcing->walls[axis] + (2 * face + side) * space->components * space->line_count[axis];
}

static siac_status update_element(siac_dg_forcing* forcing, const siac_dg_space* space,
                                  const siac_dg_place* place, double time, siac_error* error) {
  if (forcing->source) {
    double* modes = forcing->source + place->element * space->element_size;
    SIAC_TRY(siac_dg_project(&forcing->source_projector, space, place, 0, time, modes, error));
    forcing->largest_source =
        fmax(forcing->largest_source, siac_largest_magnitude(modes, space->element_size));
  }
  for (int axis = 0; axis < space->grid.dimension; ++axis) {
    const siac_dg_projector* projector = &forcing->wall_projectors[axis];
    for (int side = 0; projector->formula.evaluate && side < 2; ++side) {
      if (siac_dg_neighbour(space, place, axis, side) < 0) {
        double* trace = siac_dg_wall_trace(forcing, space, place, axis, side);
        SIAC_TRY(siac_dg_project(projector, space, place, side, time, trace, error));
        forcing->largest_wall =
            fmax(forcing->largest_wall,
                 siac_largest_magnitude(trace, space->components * space->line_count[axis]));
      }
    }
  }
  return SIAC_OK;
}

siac_status siac_dg_forcing_update(siac_dg_forcing* forcing, const siac_dg_space* space,
                                   double time, siac_error* error) {
  if (time == forcing->time || !siac_dg_forcing_acts(forcing)) {
    return SIAC_OK;
  }
  forcing->time = NAN;
  for (siac_dg_place place = {0}; place.element < space->element_count;
       siac_dg_place_next(space, &place)) {
    SIAC_TRY(update_element(forcing, space, &place, time, error));
  }
  forcing->time = time;
  return SIAC_OK;
}

siac_status siac_dg_forcing_sample(siac_dg_forcing* forcing, const siac_dg_space* space,
                                   double time, double length, int count, siac_error* error) {
  const size_t bytes = (size_t)forcing->size * sizeof(double);
  if (time == forcing->last_sample_time) {
    memcpy(forcing->values, forcing->samples + (forcing->sample_count - 1) * forcing->size, bytes);
    forcing->time = time;
  }
  forcing->last_sample_time = NAN;
  forcing->sample_count = count;
  for (int i = 0; i < count; ++i) {
    SIAC_TRY(siac_dg_forcing_update(forcing, space, time + length * (i / (count - 1.0)), error));
    memcpy(forcing->samples + i * forcing->size, forcing->values, bytes);
  }
  forcing->last_sample_time = forcing->time;
  return SIAC_OK;
}

/* The Lagrange polynomial of one sample, taking in one linear factor at a time. */
static double sample_weight(int sample, int count, const double* powers) {
  double products[SIAC_MOST_FORCING_SAMPLES];
  memcpy(products, powers, sizeof products);
  for (int other = 0; other < count; ++other) {
    for (int j = 0; other != sample && j + 1 < count; ++j) {
      products[j] = ((count - 1) * products[j + 1] - other * products[j]) / (sample - other);
    }
  }
  return products[0];
}

void siac_dg_forcing_interpolate(siac_dg_forcing* forcing,
                                 const double powers[SIAC_MOST_FORCING_SAMPLES]) {
  forcing->time = NAN;
  memcpy(forcing->values, forcing->samples, (size_t)forcing->size * sizeof(double));
  for (int sample = 1; sample < forcing->sample_count; ++sample) {
    const double weight = sample_weight(sample, forcing->sample_count, powers);
    const double* values = forcing->samples + sample * forcing->size;
    for (int64_t i = 0; i < forcing->size; ++i) {
      forcing->values[i] += weight * (values[i] - forcing->samples[i]);
    }
  }
}
