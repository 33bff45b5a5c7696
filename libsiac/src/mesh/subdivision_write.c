/* Writing a subdivision's points and cells, as VTK lays them out. */
#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "base/scan.h"
#include "mesh/element_points.h"
#include "mesh/entities.h"
#include "mesh/subdivision.h"
#include "mesh/transition.h"

typedef struct grid_writing {
  const siac_subdivision* subdivision;
  const siac_grid_arrays* arrays;
  int64_t* numbers; /* for each worker, those of one element's points */
  int64_t numbers_size;
} grid_writing;

static int64_t write_points(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const grid_writing* job = context;
  for (int64_t point = first, hint = 0; point < end;) {
    siac_location at[SIAC_POINTS_AT_ONCE];
    double xi[SIAC_POINTS_AT_ONCE][3];
    const int most = (int)siac_min(end - point, SIAC_POINTS_AT_ONCE);
    const int count = siac_subdivision_locate(job->subdivision, point, most, &hint, at);
    const siac_element_map map =
        siac_element_map_of(&job->subdivision->mesh->elements, at->element);
    for (int i = 0; i < count; ++i) {
      memcpy(xi[i], at[i].xi, sizeof *xi);
    }
    siac_element_points(&map, count, xi, (double(*)[3])job->arrays->points + point);
    point += count;
  }
  return -1;
}

static void write_lattice(const grid_writing* job, int64_t element, int64_t* numbers) {
  const siac_subdivision* subdivision = job->subdivision;
  const siac_grid_arrays* arrays = job->arrays;
  const siac_divided_cell* divided = siac_divided_of(subdivision, element);
  for (int entity = 0; entity < divided->entity_count; ++entity) {
    const int* first = divided->first_of + entity;
    siac_number_points(subdivision, (siac_entity_points){element, entity, first[0], first[1]},
                       numbers + first[0]);
  }
  const int size = divided->cell_size;
  const int* points = siac_divided_corners(divided, siac_is_mirrored(subdivision->mesh, element));
  const int count = divided->cell_count;
  const int64_t first_cell = subdivision->first_cell[element];
  const int64_t at = subdivision->first_entry[element];
  memset(arrays->types + first_cell, divided->cell_type, (size_t)count);
  for (int64_t cell = 0; cell < count; ++cell) {
    arrays->offsets[first_cell + cell] = at + cell * size;
  }
  for (int64_t entry = 0; entry < (int64_t)count * size; ++entry) {
    arrays->connectivity[at + entry] = numbers[points[entry]];
  }
}

static void write_transition(const grid_writing* job, int64_t element,
                             const siac_transition* transition) {
  const siac_subdivision* subdivision = job->subdivision;
  const int64_t first_cell = subdivision->first_cell[element];
  const int64_t first_entry = subdivision->first_entry[element];
  for (int64_t cell = 0, at = first_entry; cell < transition->cell_count; ++cell) {
    const siac_cell_shape shape = transition->shapes[cell];
    job->arrays->types[first_cell + cell] = (unsigned char)siac_cell_linear_type(shape);
    job->arrays->offsets[first_cell + cell] = at;
    at += siac_cell_nodes(shape, 1);
  }
  for (int64_t entry = 0; entry < transition->entry_count; ++entry) {
    const int64_t point = transition->entries[entry];
    job->arrays->connectivity[first_entry + entry] =
        point >= 0 ? point : siac_subdivision_find_loose(subdivision, transition->loose + ~point);
  }
}

static int64_t write_cells(void* context, int64_t first, int64_t end, int worker) {
  const grid_writing* job = context;
  for (int64_t element = first; element < end; ++element) {
    const siac_transition* transition = siac_transition_of(job->subdivision, element);
    if (transition) {
      write_transition(job, element, transition);
    } else {
      write_lattice(job, element, job->numbers + worker * job->numbers_size);
    }
  }
  return -1;
}

siac_status siac_subdivision_write(const siac_subdivision* subdivision,
                                   const siac_grid_arrays* arrays, const siac_execution* execution,
                                   siac_error* error) {
  const int64_t owned = subdivision->mesh->owned;
  grid_writing job = {subdivision, arrays, NULL, SIAC_SCRATCH_GAP};
  siac_progress_part part = {execution, 0, 0.5};
  const siac_execution in_part = siac_execution_for_part(&part);
  SIAC_TRY(siac_scan(&in_part, subdivision->point_count, 16, write_points, &job, NULL, error));
  for (int shape = 0; shape <= SIAC_CELL_WEDGE; ++shape) {
    job.numbers_size += subdivision->cells[shape].point_count;
  }
  job.numbers = siac_allocate_aligned(job.numbers_size * execution->threads, sizeof *job.numbers);
  if (!job.numbers) {
    return SIAC_FAIL_MEMORY(error, "the output's cells");
  }
  arrays->offsets[subdivision->first_cell[owned]] = subdivision->first_entry[owned];
  part = (siac_progress_part){execution, 0.5, 1};
  const siac_status status =
      siac_scan(&in_part, owned, 8 * job.numbers_size, write_cells, &job, NULL, error);
  free(job.numbers);
  return status;
}
