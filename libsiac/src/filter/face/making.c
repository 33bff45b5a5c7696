#include "filter/face/making.h"

#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "base/scan.h"
#include "filter/face/joining.h"
#include "filter/face/limiter.h"

/* An element is a task of about this many numbers for each of its results. */
enum { WEIGHT_OF_A_MODE = 32 };

siac_face_tables* siac_face_tables_create(void) {
  siac_face_tables* tables = siac_allocate_zeroed(1, sizeof *tables);
  if (tables) {
    tables->kit.loops = siac_portable_face_loops();
    siac_tensor_kit_fill(&tables->kit);
    siac_closures_fill(tables);
  }
  return tables;
}

void siac_face_tables_destroy(siac_face_tables* tables) {
  if (tables) {
    siac_model_store_clear(&tables->models);
    free(tables);
  }
}

void siac_face_field_release(siac_face_field* field) {
  free(field->slots);
  free(field->modes);
  free(field->figures);
  free(field->limits);
  free(field->sureness);
  *field = (siac_face_field){0};
}

typedef struct field_making {
  const siac_face_input* input;
  siac_face_field* field;
  int32_t* elements; /* for each slot */
  siac_estimator* estimators;
  siac_axis_nodes lobatto;
} field_making;

/* Marks, by a slot of 0, the elements that a hat joins to a marked one. */
static void add_ring(const siac_unstructured* mesh, int32_t* slots, unsigned char* vertices) {
  for (int64_t element = 0; element < mesh->elements.count; ++element) {
    SIAC_FOR_EACH(vertex, mesh->hats.of_element, element) {
      vertices[*vertex] |= slots[element] == 0;
    }
  }
  for (int64_t element = 0; element < mesh->elements.count; ++element) {
    SIAC_FOR_EACH(vertex, mesh->hats.of_element, element) {
      slots[element] = vertices[*vertex] ? 0 : slots[element];
    }
  }
}

static int choose_elements(field_making* job) {
  const siac_unstructured* mesh = job->input->mesh->mesh;
  int32_t* slots = job->field->slots = siac_allocate_aligned(mesh->elements.count, sizeof *slots);
  unsigned char* vertices = siac_allocate_zeroed(mesh->vertices.count, 1);
  job->elements = siac_allocate_aligned(mesh->elements.count, sizeof *job->elements);
  const int allocated = slots && vertices && job->elements;
  for (int64_t element = 0; allocated && element < mesh->elements.count; ++element) {
    slots[element] = job->input->wanted[element] ? 0 : -1;
  }
  /* A hanging face passes on what its master depends on. */
  const int rings = job->input->filtered ? (mesh->nonconforming ? 2 : 1) * SIAC_FACE_RINGS : 0;
  for (int ring = 0; allocated && ring < rings; ++ring) {
    add_ring(mesh, slots, vertices);
  }
  for (int64_t element = 0; allocated && element < mesh->elements.count; ++element) {
    if (slots[element] == 0) {
      job->elements[job->field->slot_count] = (int32_t)element;
      slots[element] = (int32_t)job->field->slot_count++;
    }
  }
  free(vertices);
  return allocated;
}

static int allocate(field_making* job, int threads) {
  const siac_face_input* input = job->input;
  siac_face_field* field = job->field;
  const int64_t polynomials = siac_product(job->field->slot_count, field->components);
  field->modes = siac_allocate_aligned(siac_product(polynomials, siac_tensor_size(field->counts)),
                                       sizeof *field->modes);
  field->figures = siac_allocate_cleared(polynomials, sizeof *field->figures);
  job->estimators = siac_allocate_zeroed(threads, sizeof *job->estimators);
  int allocated = field->modes && field->figures && job->estimators;
  for (int worker = 0; allocated && input->filtered && worker < threads; ++worker) {
    job->estimators[worker] = (siac_estimator){.tables = input->tables,
                                               .kit = field->kit,
                                               .mesh = input->mesh,
                                               .data = input->data,
                                               .noise = siac_face_noise(input)};
    allocated = siac_estimator_allocate(job->estimators + worker, field->counts[0]);
  }
  return allocated;
}

static int64_t copy_data(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const field_making* job = context;
  const int* counts = job->field->counts;
  for (int64_t slot = first; slot < end; ++slot) {
    const siac_element_view own = siac_own_view(job->elements[slot], 0);
    for (int c = 0; c < job->field->components; ++c) {
      const siac_gathering to = siac_gathering_into(&(siac_tensor){
          {counts[0], counts[1], counts[2]}, siac_face_modes(job->field, own.element, c)});
      siac_gather_data(job->input->mesh, job->input->data, &own, c, 1, &to);
    }
  }
  return -1;
}

/* Maps an element's results in place, between modes and values at the Lobatto nodes. */
static void change_basis(const field_making* job, const siac_estimator* estimator, int64_t element,
                         const double* matrix) {
  const int* counts = job->field->counts;
  const siac_axis_map map = siac_axis_map_of(matrix, counts[0]);
  const siac_tensor copy = {{counts[0], counts[1], counts[2]}, estimator->nodal};
  for (int c = 0; c < job->field->components; ++c) {
    double* numbers = siac_face_modes(job->field, element, c);
    memcpy(copy.modes, numbers, (size_t)siac_tensor_size(counts) * sizeof *numbers);
    siac_estimator_map(estimator, &copy,
                       (siac_tensor_target){.dimension = estimator->mesh->dimension,
                                            .maps = {map, map, map},
                                            .results = numbers});
  }
}

static int64_t filter_to_nodes(void* context, int64_t first, int64_t end, int worker) {
  const field_making* job = context;
  siac_estimator* estimator = job->estimators + worker;
  for (int64_t slot = first; slot < end; ++slot) {
    const int64_t element = job->elements[slot];
    siac_filter_element(estimator, element, job->field->counts[0],
                        siac_face_modes(job->field, element, 0),
                        siac_face_figures(job->field, element));
    change_basis(job, estimator, element, (const double*)job->lobatto.from_modes);
  }
  return estimator->out_of_memory ? first : -1;
}

static int64_t join_nodes(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const field_making* job = context;
  for (int64_t slot = first; slot < end; ++slot) {
    siac_join_shared_nodes(job->field, job->elements[slot]);
  }
  return -1;
}

static int64_t return_to_modes(void* context, int64_t first, int64_t end, int worker) {
  const field_making* job = context;
  for (int64_t slot = first; slot < end; ++slot) {
    const int64_t element = job->elements[slot];
    change_basis(job, job->estimators + worker, element, (const double*)job->lobatto.to_modes);
    /* It has taken on its neighbours' faces, and with them any overshoot. */
    siac_rejudge_element(job->estimators + worker, element, job->field->counts[0],
                         siac_face_modes(job->field, element, 0),
                         siac_face_figures(job->field, element));
  }
  return -1;
}

static siac_status fill(field_making* job, const siac_execution* execution, siac_error* error) {
  siac_face_field* field = job->field;
  const int64_t size = (int64_t)field->components * siac_tensor_size(field->counts);
  if (!field->filtered) {
    return siac_scan(execution, job->field->slot_count, size, copy_data, job, NULL, error);
  }
  int64_t failed = -1;
  siac_axis_nodes_lobatto(field->kit, field->counts[0], &job->lobatto);
  SIAC_TRY(siac_scan(execution, job->field->slot_count, WEIGHT_OF_A_MODE * size, filter_to_nodes,
                     job, &failed, error));
  if (failed >= 0) {
    return SIAC_FAIL_MEMORY(error, "the face filter's models");
  }
  siac_execution quiet = *execution;
  quiet.progress = NULL;
  SIAC_TRY(siac_scan(&quiet, job->field->slot_count, 4 * size, join_nodes, job, NULL, error));
  siac_join_hanging_nodes(field, &job->lobatto, job->estimators);
  SIAC_TRY(siac_scan(&quiet, job->field->slot_count, 4 * size, return_to_modes, job, NULL, error));
  return siac_judge_vertices(job->input, &quiet, field, error);
}

siac_status siac_face_field_make(const siac_face_input* input, const siac_execution* execution,
                                 siac_face_field* field, siac_error* error) {
  const int dimension = input->mesh->dimension;
  int degree = 0;
  for (int type = 0; type < input->mesh->mesh->elements.type_count; ++type) {
    degree = (int)siac_max(degree, input->data->degree[type]);
  }
  const int count = input->filtered ? siac_filtered_count(degree) : degree + 1;
  *field =
      (siac_face_field){.kit = &input->tables->kit,
                        .mesh = input->mesh,
                        .components = input->data->components,
                        .filtered = input->filtered,
                        .counts = {count, dimension > 1 ? count : 1, dimension > 2 ? count : 1}};
  field_making job = {.input = input, .field = field};
  const siac_status status = choose_elements(&job) && allocate(&job, execution->threads)
                                 ? fill(&job, execution, error)
                                 : SIAC_FAIL_MEMORY(error, "the filtered field");
  for (int worker = 0; job.estimators && worker < execution->threads; ++worker) {
    siac_estimator_release(job.estimators + worker);
  }
  free(job.estimators);
  free(job.elements);
  return status;
}
