#include "mesh/hanging.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/scan.h"
#include "mesh/vectors.h"

/* A vertex is near the middle of a face if no corner's hat is below this there. */
static const double LEAST_MIDDLE_HAT = 0.15;
/* Refinement cuts a side into no more parts, and leaves them no more unequal. */
enum { MOST_PARTS = 64 };
static const double UNEQUAL_PARTS = 1e-4;

typedef struct host_search {
  const siac_elements* elements;
  const siac_vertices* vertices;
  unsigned faces[SIAC_CELL_WEDGE + 1][SIAC_MAX_FACES];
  unsigned char* open_faces; /* for each element, a bit for each face that no other has whole */
  int32_t vertex;
  int64_t best; /* of several hosts, that with the smallest side, and then the first centre */
  double best_extent;
  siac_host host;
} host_search;

void siac_hanging_release(siac_hanging* hanging) {
  free(hanging->hosts);
  free(hanging->host_of);
  *hanging = (siac_hanging){0};
}

/* Counts how many of the host's parents the elements around the vertex have together, or returns -1
 * if one of them has all: that is a thin element, and no hanging vertex. */
static int joined_parents(const host_search* job, const siac_host* host) {
  unsigned any = 0;
  SIAC_FOR_EACH(element, job->vertices->star, job->vertex) {
    unsigned held = 0;
    for (int i = 0; i < host->count; ++i) {
      held |= (unsigned)siac_lists_hold(&job->vertices->corners, *element, host->parents[i]) << i;
    }
    if (held + 1 == 1U << host->count) {
      return -1;
    }
    any |= held;
  }
  return __builtin_popcount(any);
}

/* The simplest fraction near a coordinate, or NaN. */
static double simple_fraction(double xi, double tolerance) {
  for (int parts = 1; parts <= MOST_PARTS; ++parts) {
    if (fabs(xi - round(xi * parts) / parts) <= tolerance) {
      return round(xi * parts) / parts;
    }
  }
  return NAN;
}

/* A vertex that is joined to all its parents is their middle, wherever a mapping has put it. */
static void set_shares(const host_search* job, const siac_reference* cell, const double xi[3],
                       unsigned corners, double reach, siac_host* host) {
  const int is_middle = joined_parents(job, host) == host->count;
  double exact[3];
  double hats[SIAC_MAX_CORNERS] = {0};
  for (int axis = 0; axis < 3; ++axis) {
    exact[axis] = simple_fraction(xi[axis], fmax(reach, UNEQUAL_PARTS));
  }
  siac_reference_hats(cell, exact, hats, NULL);
  double sum = 0;
  for (int i = 0; corners; corners &= corners - 1, ++i) {
    sum += host->shares[i] = is_middle ? 1.0 / host->count : hats[__builtin_ctz(corners)];
  }
  host->is_nested = fabs(sum - 1) < 1e-12;
}

static double extent_of(const siac_vertices* vertices, const siac_host* host) {
  double extent = 0;
  for (int i = 0; i < host->count * host->count; ++i) {
    extent = fmax(extent, siac_distance(vertices->position[host->parents[i / host->count]],
                                        vertices->position[host->parents[i % host->count]]));
  }
  return extent;
}

/* Sets the parents of a vertex that is within `reach` of an open face, in reference coordinates. */
static int find_parents(const host_search* job, int64_t element, const siac_element_map* map,
                        const double xi[3], double reach, siac_host* host) {
  double hats[SIAC_MAX_CORNERS] = {0};
  siac_reference_hats(map->cell, xi, hats, NULL);
  unsigned mask = 0;
  double sum = 0;
  for (int c = 0; c < map->cell->corners; ++c) {
    mask |= (unsigned)(hats[c] > reach) << c;
    sum += hats[c] > reach ? hats[c] : 0;
  }
  int on_open_face = 0;
  for (int face = 0; face < map->cell->faces; ++face) {
    on_open_face |=
        job->open_faces[element] >> face & 1 && (mask & ~job->faces[map->cell->shape][face]) == 0;
  }
  *host = (siac_host){0};
  double nearest[3] = {0, 0, 0};
  for (int c = 0; on_open_face && c < map->cell->corners; ++c) {
    if (mask >> c & 1) {
      const int* corner = map->cell->corner[c];
      host->parents[host->count] =
          job->vertices->corners.items[job->vertices->corners.at[element] + c];
      host->weights[host->count++] = hats[c] / sum;
      siac_add_scaled(nearest, hats[c] / sum, (double[3]){corner[0], corner[1], corner[2]});
    }
  }
  if (host->count == 0 || !(siac_distance(nearest, xi) <= 2 * reach)) {
    return 0;
  }
  set_shares(job, map->cell, xi, mask, reach, host);
  return 1;
}

static int try_host(void* context, int64_t element) {
  host_search* job = context;
  const siac_vertices* vertices = job->vertices;
  if (siac_lists_hold(&vertices->corners, element, job->vertex)) {
    return 0;
  }
  const siac_element_map map = siac_element_map_of(job->elements, element);
  double xi[3] = {map.cell->centre[0], map.cell->centre[1], map.cell->centre[2]};
  const double off = siac_element_invert(&map, vertices->position[job->vertex], xi);
  if (!(fabs(siac_reference_depth(map.cell, xi)) <= SIAC_HANGING_REACH) || isinf(off)) {
    return 0;
  }
  double shortest = 0;
  double longest = 0;
  siac_element_edges(&map, &shortest, &longest);
  const double tight = 2 * job->elements->tolerance[element];
  siac_host host;
  int hangs = off <= tight * shortest && find_parents(job, element, &map, xi, tight, &host) &&
              joined_parents(job, &host) >= 0;
  if (!hangs && off <= SIAC_HANGING_REACH * shortest &&
      find_parents(job, element, &map, xi, SIAC_HANGING_REACH, &host)) {
    hangs = host.count > 1 && joined_parents(job, &host) == host.count;
    for (int i = 0; i < host.count; ++i) {
      hangs &= host.weights[i] >= LEAST_MIDDLE_HAT;
    }
  }
  const double extent = hangs ? extent_of(vertices, &host) : 0;
  if (hangs && (job->best < 0 || extent < job->best_extent ||
                (extent == job->best_extent &&
                 siac_precedes(vertices->centre[element], vertices->centre[job->best])))) {
    job->best = element;
    job->best_extent = extent;
    job->host = host;
  }
  return 0;
}

static int64_t find_open_faces(void* context, int64_t first, int64_t end, int worker) {
  (void)worker;
  const host_search* job = context;
  for (int64_t element = first; element < end; ++element) {
    const siac_reference* cell = siac_element_map_of(job->elements, element).cell;
    for (int face = 0; face < cell->faces; ++face) {
      const int64_t other = siac_vertices_common(
          job->vertices, element, job->faces[cell->shape][face], element, job->elements->count);
      job->open_faces[element] |= (other < 0) << face;
    }
  }
  return -1;
}

/* Marks the open faces' vertices by -1 in `host_of`. Returns how many elements have one. */
static int64_t mark_open_faces(const host_search* job, int32_t* host_of) {
  int64_t count = 0;
  for (int64_t element = 0; element < job->elements->count; ++element) {
    const int32_t* corners = job->vertices->corners.items + job->vertices->corners.at[element];
    for (unsigned open = job->open_faces[element]; open; open &= open - 1) {
      const siac_cell_shape shape = siac_element_map_of(job->elements, element).cell->shape;
      for (unsigned rest = job->faces[shape][__builtin_ctz(open)]; rest; rest &= rest - 1) {
        host_of[corners[__builtin_ctz(rest)]] = -1;
      }
    }
    count += job->open_faces[element] != 0;
  }
  return count;
}

static siac_status find_hosts(host_search* job, const siac_execution* execution,
                              siac_box_tree* tree, siac_hanging* hanging, siac_error* error) {
  SIAC_TRY(siac_scan(execution, job->elements->count, 128, find_open_faces, job, NULL, error));
  SIAC_TRY(siac_box_tree_reserve(tree, mark_open_faces(job, hanging->host_of), error));
  for (int64_t element = 0, item = 0; element < job->elements->count; ++element) {
    if (job->open_faces[element]) {
      tree->items[item++] =
          (siac_box_item){siac_element_bounds(job->elements, element, SIAC_HANGING_REACH), element};
    }
  }
  siac_box_tree_build(tree);
  for (int32_t vertex = 0; vertex < job->vertices->count; ++vertex) {
    job->vertex = vertex;
    job->best = -1;
    if (hanging->host_of[vertex]) {
      const siac_bounding_box box = siac_bounding_box_around(job->vertices->position[vertex], 0);
      siac_box_tree_search(tree, &box, try_host, job);
    }
    if (job->best >= 0) {
      hanging->hosts[hanging->count++] = job->host;
    }
    hanging->host_of[vertex] = job->best >= 0 ? (int32_t)hanging->count : 0;
  }
  return SIAC_OK;
}

siac_status siac_hanging_find(const siac_elements* elements, const siac_vertices* vertices,
                              const siac_execution* execution, siac_hanging* hanging,
                              siac_error* error) {
  host_search job = {.elements = elements, .vertices = vertices};
  for (siac_cell_shape shape = 0; shape <= SIAC_CELL_WEDGE; ++shape) {
    for (int face = 0; face < siac_reference_of(shape)->faces; ++face) {
      job.faces[shape][face] = siac_reference_face(siac_reference_of(shape), face);
    }
  }
  job.open_faces = siac_allocate_zeroed(elements->count, 1);
  *hanging = (siac_hanging){0, siac_allocate_zeroed(vertices->count, sizeof *hanging->hosts),
                            siac_allocate_zeroed(vertices->count, sizeof *hanging->host_of)};
  siac_box_tree tree = {0};
  const siac_status status = job.open_faces && hanging->hosts && hanging->host_of
                                 ? find_hosts(&job, execution, &tree, hanging, error)
                                 : SIAC_FAIL_MEMORY(error, "the mesh's vertices");
  siac_box_tree_release(&tree);
  free(job.open_faces);
  return status;
}
