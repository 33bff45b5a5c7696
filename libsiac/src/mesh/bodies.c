#include "mesh/bodies.h"

#include "base/error.h"
#include "base/integers.h"
#include "base/memory.h"
#include "base/values.h"
#include "mesh/unions.h"

#include <math.h>

enum { SAMPLED_ELEMENTS = 4096 };

typedef struct body_search {
  const siac_unstructured* mesh;
  siac_parent* bodies; /* of the vertices */
  siac_box_tree tree;
  int64_t element;
  int64_t found;
} body_search;

static int32_t body_of(const body_search* job, int64_t element) {
  const siac_lists* corners = &job->mesh->vertices.corners;
  return siac_root_of(job->bodies, corners->items[corners->at[element]]);
}

/* Returns whether there are several. */
static int find_bodies(const body_search* job) {
  const siac_vertices* vertices = &job->mesh->vertices;
  for (int32_t vertex = 0; vertex < vertices->count; ++vertex) {
    atomic_init(job->bodies + vertex, vertex);
  }
  for (int64_t element = 0; element < job->mesh->elements.count; ++element) {
    const int32_t body = body_of(job, element);
    SIAC_FOR_EACH(corner, vertices->corners, element) {
      siac_join_sets(job->bodies, body, *corner);
    }
  }
  int several = 0;
  for (int32_t vertex = 1; vertex < vertices->count; ++vertex) {
    several |= job->bodies[vertex] == vertex;
  }
  return several;
}

static int try_holder(void* context, int64_t other) {
  body_search* job = context;
  if (body_of(job, other) == body_of(job, job->element)) {
    return 0;
  }
  const siac_element_map map = siac_element_map_of(&job->mesh->elements, other);
  double xi[3] = {map.cell->centre[0], map.cell->centre[1], map.cell->centre[2]};
  if (isfinite(siac_element_invert(&map, job->mesh->vertices.centre[job->element], xi)) &&
      siac_reference_depth(map.cell, xi) >= -job->mesh->elements.tolerance[other]) {
    job->found = other;
  }
  return job->found >= 0;
}

/* An element of another body that holds this one's centre, or -1. */
static int64_t holder_of(body_search* job, int64_t element) {
  const siac_bounding_box box = siac_bounding_box_around(job->mesh->vertices.centre[element], 0);
  job->element = element;
  job->found = -1;
  siac_box_tree_search(&job->tree, &box, try_holder, job);
  return job->found;
}

static siac_status search_bodies(body_search* job, int64_t* found, siac_error* error) {
  const siac_unstructured* mesh = job->mesh;
  SIAC_TRY(siac_box_tree_reserve(&job->tree, mesh->elements.count, error));
  for (int64_t element = 0; element < mesh->elements.count; ++element) {
    job->tree.items[element] =
        (siac_box_item){siac_element_bounds(&mesh->elements, element, 0), element};
  }
  siac_box_tree_build(&job->tree);
  const int64_t draws = siac_min(mesh->owned, SAMPLED_ELEMENTS);
  for (int64_t draw = 0; *found < 0 && draw < draws; ++draw) {
    const int64_t element = siac_sample_index(draw, draws, mesh->owned);
    const int64_t holder = holder_of(job, element);
    /* Where two bodies meet at a curved face, one's chords may cover the other's thin elements. So
     * the holder must be covered too. */
    *found = holder >= 0 && holder_of(job, holder) >= 0 ? element : -1;
  }
  return SIAC_OK;
}

siac_status siac_find_overlap(const siac_unstructured* mesh, int64_t* element, siac_error* error) {
  *element = -1;
  if (mesh->bent) {
    return SIAC_OK;
  }
  body_search job = {.mesh = mesh,
                     .bodies = siac_allocate_aligned(mesh->vertices.count, sizeof *job.bodies)};
  if (!job.bodies) {
    return SIAC_FAIL_MEMORY(error, "searching the mesh");
  }
  const siac_status status = find_bodies(&job) ? search_bodies(&job, element, error) : SIAC_OK;
  siac_box_tree_release(&job.tree);
  free((void*)job.bodies);
  return status;
}
