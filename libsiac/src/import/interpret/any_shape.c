#include "import/interpret/any_shape.h"

#include "base/collectives.h"
#include "import/interpret/any_degree.h"
#include "import/interpret/polynomials.h"
#include "import/nodal/boxes.h"
#include "mesh/grid.h"

typedef struct array_reading {
  siac_interpretation* job;
  const siac_elements* elements; /* whose nodes are in this rank's pieces */
  siac_local_mesh* local;
  siac_dg_data* data;
  int oversampled;
} array_reading;

static int highest_of(const int* numbers, int count) {
  int highest = 0;
  for (int i = 0; i < count; ++i) {
    highest = numbers[i] > highest ? numbers[i] : highest;
  }
  return highest;
}

/* Sets the degrees that the values have, and those that the polynomials get. */
static siac_status choose_degrees(const array_reading* reading, const siac_element_values* values,
                                  siac_dg_array* array, int* found, int* kept) {
  const siac_interpretation* job = reading->job;
  const int types = reading->elements->type_count;
  const int given = job->assumed.degree_count > 0 ? highest_of(job->assumed.degrees, 3) : -1;
  siac_polynomials* data = &array->polynomials;
  SIAC_TRY(siac_find_degrees(job->call, values, siac_degree_rounding(job, array), found));
  int order = 0;
  for (int type = 0; type < types; ++type) {
    order = (int)siac_max(order, siac_type_order(reading->elements, type));
    data->degree[type] =
        given < 0 ? found[type] : (int)siac_min(given, siac_type_order(reading->elements, type));
    data->count[type] =
        siac_modes_up_to(&reading->elements->types[type].nodes.modes, data->degree[type]);
    data->stride = (int)siac_max(data->stride, SIAC_FIRST_MODE + data->count[type]);
  }
  const int highest = highest_of(found, types);
  for (int type = 0; type < types; ++type) {
    found[type] = (int)siac_max(found[type], data->degree[type]);
  }
  *kept = !(reading->oversampled && highest == order && job->options.array_count == 0);
  if (!*kept) {
    siac_say_left_out(job->call, array->name);
    return SIAC_OK;
  }
  array->element = siac_element_defaults(given < 0 ? highest : given);
  return siac_check_degree(job, order, array, highest);
}

/* Sets the array's Legendre coefficients on the rank's own boxes. */
static siac_status project_on_boxes(const array_reading* reading, siac_box_projector* projector,
                                    siac_dg_array* array) {
  siac_call* call = reading->job->call;
  const siac_grid* grid = &reading->data->grid;
  const siac_range* own = reading->data->own;
  SIAC_TRY(siac_tuples_allocate(call, SIAC_TYPE_DOUBLE,
                                (int64_t)array->components *
                                    siac_count_modes(&array->element, grid->dimension),
                                siac_ranges_volume(own), &array->values));
  memset(siac_tuple_at(&array->values, 0), 0,
         (size_t)(array->values.count * siac_tuple_size(&array->values)));
  for (int64_t element = 0; element < projector->elements->count; ++element) {
    const siac_element_map map = siac_element_map_of(projector->elements, element);
    int64_t at[3];
    siac_bounding_box box;
    int held = 1;
    siac_box_of_element(grid, &map, at);
    for (int axis = 0; axis < 3; ++axis) {
      held &= siac_range_holds(own[axis], at[axis]);
      box.lower[axis] = siac_grid_edge(grid, axis, at[axis]);
      box.upper[axis] = siac_grid_edge(grid, axis, at[axis] + 1);
    }
    if (held) {
      char* tuple = siac_tuple_at(&array->values, siac_ranges_offset(own, at[0], at[1], at[2]));
      SIAC_TRY(siac_project_on_box(projector, element, &box, (double*)tuple, call->error));
    }
  }
  return SIAC_OK;
}

/* Sets the extremes of a component's finite polynomials at their nodes, and counts the others. */
static double find_range(const siac_polynomials* data, int64_t count, int component,
                         double range[2]) {
  double spoilt = 0;
  range[0] = INFINITY;
  range[1] = -INFINITY;
  for (int64_t element = 0; element < count; ++element) {
    const double* numbers = siac_polynomial_of(data, element, component);
    const int finite = isfinite(numbers[SIAC_FIRST_MODE]);
    range[0] = finite && numbers[SIAC_LEAST] < range[0] ? numbers[SIAC_LEAST] : range[0];
    range[1] = finite && numbers[SIAC_GREATEST] > range[1] ? numbers[SIAC_GREATEST] : range[1];
    spoilt += !finite;
  }
  return spoilt;
}

static siac_status find_polynomials(const array_reading* reading, const siac_element_values* values,
                                    const int* found, siac_dg_array* array) {
  siac_call* call = reading->job->call;
  siac_polynomials* data = &array->polynomials;
  siac_tuples numbers;
  SIAC_TRY(siac_tuples_allocate(call, SIAC_TYPE_DOUBLE, (int64_t)data->components * data->stride,
                                reading->elements->count, &numbers));
  data->numbers = (double*)numbers.data;
  SIAC_TRY(siac_element_modes_fit(values, found, siac_call_phase(call, 0, 0.8), data, call->error));
  double spoilt = 0;
  SIAC_SCRATCH(call, array->range, 2 * (int64_t)data->components);
  for (int c = 0; c < data->components; ++c) {
    spoilt += find_range(data, numbers.count, c, array->range + 2 * (int64_t)c);
  }
  SIAC_TRY(siac_reduce_sum(call, &spoilt));
  if (spoilt > 0) {
    SIAC_WARN(call, SIAC_MESSAGE_NOT_FINITE,
              "'%s' has NaN or Inf in %.0f of its polynomials. The output is not finite within the "
              "filter's reach of them, and is unaffected elsewhere.",
              array->name, spoilt);
  }
  SIAC_TRY(reading->local->transfers
               ? siac_transfer_polynomials(call, &reading->local->transfer, data)
               : SIAC_OK);
  if (reading->data->kind != SIAC_MESH_SPLIT_BOXES) {
    return SIAC_OK;
  }
  siac_box_projector projector = {
      .elements = &reading->local->mesh.elements, .data = data, .degree = array->element.degree[0]};
  const siac_status status = project_on_boxes(reading, &projector, array);
  siac_box_projector_release(&projector);
  return status;
}

static siac_status add_array(const array_reading* reading, const siac_candidate* field) {
  siac_call* call = reading->job->call;
  siac_dg_data* data = reading->data;
  siac_dg_array array = {
      .name = field->name, .components = field->width, .polynomials.components = field->width};
  siac_ranges_copy(array.held, data->own);
  siac_element_values values;
  int found[SIAC_MAX_ELEMENT_TYPES] = {0};
  int kept = 1;
  SIAC_TRY(siac_values_on(reading->job, reading->elements, field, &values));
  SIAC_TRY(siac_field_rounding(reading->job, field, &array.rounding));
  SIAC_TRY(choose_degrees(reading, &values, &array, found, &kept));
  if (!kept) {
    return SIAC_OK;
  }
  SIAC_TRY(find_polynomials(reading, &values, found, &array));
  for (int type = 0; data->kind == SIAC_MESH_GENERAL && type < reading->elements->type_count;
       ++type) {
    if (reading->elements->types[type].nodes.modes.cell->simplex_axes > 1) {
      array.element.space = SIAC_SPACE_TOTAL_DEGREE;
    }
  }
  return siac_dg_data_add(call, data, &array);
}

static void report_overlap(siac_call* call, const siac_local_mesh* local) {
  if (local->overlaps) {
    SIAC_WARN(call, SIAC_MESSAGE_OVERLAP,
              "Parts of the mesh overlap, as at (%g, %g, %g), so the result has two values there, "
              "and a probe or a streamline may take either. Load each piece once, or filter each "
              "part by itself.",
              local->overlap[0], local->overlap[1], local->overlap[2]);
  }
}

/* A box around the mesh stands for its grid. */
static void set_bounds(const siac_unstructured* mesh, siac_dg_data* data) {
  data->grid.dimension = mesh->spanned_axes;
  for (int axis = 0; axis < 3; ++axis) {
    const int spanned = axis < mesh->spanned_axes;
    data->grid.periodic[axis] = mesh->period[axis] > 0;
    data->grid.lower[axis] = spanned ? mesh->bounds.lower[axis] : 0;
    data->grid.upper[axis] = spanned ? mesh->bounds.upper[axis] : 1;
    data->frame.plane[axis] =
        spanned ? 0 : (mesh->bounds.lower[axis] + mesh->bounds.upper[axis]) / 2;
  }
}

siac_status siac_interpret_any_shape(siac_interpretation* job, siac_mesh_cache* cache,
                                     siac_dg_data* data) {
  siac_call* call = job->call;
  array_reading reading = {job, &cache->mesh->elements, &cache->local, data, 0};
  if (job->layout.centring == SIAC_CENTRING_CELLS) {
    SIAC_TRY(siac_choose_cell_form(job, cache, &reading.oversampled));
    reading.elements = job->samples > 0 ? &cache->grouped : reading.elements;
  }
  int periodic[3] = {0, 0, 0};
  for (int i = 0; data->kind == SIAC_MESH_GENERAL && i < 3; ++i) {
    periodic[i] = job->options.periodic[i] || job->assumed.periodic[i];
    SIAC_TRY(siac_reduce_any(call, periodic + i));
  }
  if (memcmp(periodic, cache->local.periodic, sizeof periodic) != 0) {
    siac_local_mesh_clear(&cache->local);
  }
  cache->versions += !cache->local.ready;
  if (data->kind == SIAC_MESH_SPLIT_BOXES) {
    SIAC_TRY(siac_local_mesh_of_boxes(call, cache->mesh, &data->grid, &cache->local));
  } else {
    SIAC_TRY(siac_local_mesh_with_halo(call, reading.elements, periodic, &cache->local));
    set_bounds(&cache->local.mesh, data);
    report_overlap(call, &cache->local);
  }
  data->mesh = &cache->local.mesh;
  data->subdivision = &cache->local.subdivision;
  data->mesh_version = cache->versions;
  for (int i = 0; i < job->fields.count; ++i) {
    siac_call_step(call, job->fields.count + i, 2 * job->fields.count);
    SIAC_TRY(add_array(&reading, &job->fields.list[i]));
  }
  return SIAC_OK;
}
