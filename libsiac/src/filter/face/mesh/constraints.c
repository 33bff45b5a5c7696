#include "filter/face/mesh/constraints.h"

#include "base/error.h"
#include "base/memory.h"
#include "mesh/hanging.h"

#include <math.h>

/* A hanging vertex's place in its master is a sum of weights, and so is rounded. */
static const double AT_AN_END = 1e-12;
/* The weights are found from coordinates, and a halving is exact, so such fractions are restored.
 */
static const double FINEST_FRACTION = 1.0 / 64;
static const double NEAR_A_FRACTION = 1e-4;
enum { DEEPEST_REFINEMENT = 12 };

typedef struct master_search {
  const siac_unstructured* mesh;
  siac_hanging hanging;
} master_search;

/* Adds `weight` times a vertex's reference coordinates in an element. Returns 0 unless it is one of
 * the element's corners, or hangs on vertices that lie on the element. */
static int add_place(const master_search* job, int64_t element, int32_t vertex, double weight,
                     int depth, double xi[3]) {
  for (int corner = 0; corner < 1 << job->mesh->elements.dimension; ++corner) {
    if (siac_corner_vertex(job->mesh, element, corner) == vertex) {
      for (int axis = 0; axis < 3; ++axis) {
        xi[axis] += weight * (corner >> axis & 1);
      }
      return 1;
    }
  }
  const siac_host* host = siac_host_of(&job->hanging, vertex);
  int found = host && depth < DEEPEST_REFINEMENT;
  for (int i = 0; found && i < host->count; ++i) {
    found = add_place(job, element, host->parents[i], weight * host->weights[i], depth + 1, xi);
  }
  return found;
}

static int place_in(const master_search* job, int64_t element, int32_t vertex, double xi[3]) {
  xi[0] = xi[1] = xi[2] = 0;
  const int found = add_place(job, element, vertex, 1, 0, xi);
  for (int axis = 0; axis < 3; ++axis) {
    const double fraction = round(xi[axis] / FINEST_FRACTION) * FINEST_FRACTION;
    xi[axis] = fabs(xi[axis] - fraction) < NEAR_A_FRACTION ? fraction : xi[axis];
  }
  return found;
}

/* The entity's lowest corner, and a bit for each axis that it runs along. */
static int first_corner(int entity, int dimension, int* spanned) {
  int corner = *spanned = 0;
  for (int axis = 0; axis < dimension; ++axis) {
    corner |= (siac_entity_place(entity, axis) == SIAC_UPPER_END) << axis;
    *spanned |= (siac_entity_place(entity, axis) == SIAC_BETWEEN) << axis;
  }
  return corner;
}

/* Fills in a constraint that has its entity and its master, if that holds a larger one around it.
 */
static int try_master(const master_search* job, int64_t element, siac_constraint* constraint) {
  const siac_unstructured* mesh = job->mesh;
  int spanned = 0;
  const int first = first_corner(constraint->entity, mesh->elements.dimension, &spanned);
  double* origin = constraint->origin;
  double far[3];
  if (!place_in(job, constraint->master, siac_corner_vertex(mesh, element, first), origin) ||
      !place_in(job, constraint->master, siac_corner_vertex(mesh, element, first | spanned), far)) {
    return 0;
  }
  int is_smaller = 0;
  int on_boundary = 0;
  for (int axis = 0; axis < mesh->elements.dimension; ++axis) {
    const int at_end = fabs(fabs(2 * origin[axis] - 1) - 1) < AT_AN_END;
    is_smaller |= !at_end || fabs(fabs(2 * far[axis] - 1) - 1) >= AT_AN_END;
    on_boundary |= at_end && far[axis] == origin[axis];
    constraint->step[axis] = 0;
    double next[3];
    if (spanned >> axis & 1) {
      if (!place_in(job, constraint->master, siac_corner_vertex(mesh, element, first | 1 << axis),
                    next)) {
        return 0;
      }
      for (int theirs = 0; theirs < 3; ++theirs) {
        if (fabs(next[theirs] - origin[theirs]) > fabs(constraint->step[axis])) {
          constraint->step[axis] = next[theirs] - origin[theirs];
          constraint->axes[axis] = (unsigned char)theirs;
        }
      }
    }
  }
  return is_smaller && on_boundary;
}

/* The master is the first, by centre, of the elements that hold the entity. So all the elements
 * that share the entity find the same one. */
static int find_master(const master_search* job, int64_t element, int entity,
                       siac_constraint* found) {
  const siac_unstructured* mesh = job->mesh;
  double(*centre)[3] = mesh->vertices.centre;
  int spanned = 0;
  const int first = first_corner(entity, mesh->elements.dimension, &spanned);
  found->master = -1;
  for (int corner = 0; corner < SIAC_MAX_CORNERS; ++corner) {
    const siac_host* host =
        (corner & ~spanned) == first
            ? siac_host_of(&job->hanging, siac_corner_vertex(mesh, element, corner))
            : NULL;
    if (!host) {
      continue;
    }
    SIAC_FOR_EACH(other, mesh->vertices.star, host->parents[0]) {
      siac_constraint tried = {.master = *other, .entity = (unsigned char)entity};
      if ((found->master < 0 || siac_precedes(centre[*other], centre[found->master])) &&
          try_master(job, element, &tried)) {
        *found = tried;
      }
    }
  }
  return found->master >= 0;
}

/* Counts an element's constraints, and lists them unless the list is null. */
static int64_t list_constraints(const master_search* job, int64_t element, siac_constraint* list) {
  int hangs = 0;
  SIAC_FOR_EACH(vertex, job->mesh->vertices.corners, element) {
    hangs |= siac_host_of(&job->hanging, *vertex) != NULL;
  }
  const uint32_t entities = siac_entity_closure(SIAC_INSIDE, job->mesh->elements.dimension);
  int64_t count = 0;
  for (int entity = 0; hangs && entity < SIAC_CUBE_ENTITIES; ++entity) {
    siac_constraint found;
    if (entity != SIAC_INSIDE && entities >> entity & 1 &&
        find_master(job, element, entity, &found)) {
      if (list) {
        list[count] = found;
      }
      ++count;
    }
  }
  return count;
}

/* Such a vertex keeps a hat of its own, and still has parents. */
static int has_sliding_vertex(const siac_unstructured* mesh) {
  const siac_lists* parents = &mesh->hats.parents;
  int slides = 0;
  for (int32_t vertex = 0; vertex < mesh->vertices.count; ++vertex) {
    slides |= siac_lists_length(parents, vertex) > 1 && siac_lists_hold(parents, vertex, vertex);
  }
  return slides;
}

static int list_all(const master_search* job, siac_constraints* constraints) {
  const int64_t count = job->mesh->elements.count;
  int64_t* at = constraints->at = siac_allocate_cleared(count + 1, sizeof *at);
  for (int64_t element = 0; at && element < count; ++element) {
    at[element + 1] = at[element] + list_constraints(job, element, NULL);
  }
  constraints->list = at ? siac_allocate_aligned(at[count], sizeof *constraints->list) : NULL;
  for (int64_t element = 0; constraints->list && element < count; ++element) {
    list_constraints(job, element, constraints->list + at[element]);
  }
  return constraints->list != NULL;
}

siac_status siac_constraints_find(const siac_unstructured* mesh, const siac_execution* execution,
                                  siac_constraints* constraints, siac_error* error) {
  *constraints = (siac_constraints){.nested = mesh->hats.hanging == 0 || !has_sliding_vertex(mesh)};
  if (mesh->hats.hanging == 0 || !constraints->nested) {
    return SIAC_OK;
  }
  master_search job = {.mesh = mesh};
  siac_status status =
      siac_hanging_find(&mesh->elements, &mesh->vertices, execution, &job.hanging, error);
  if (status == SIAC_OK && !list_all(&job, constraints)) {
    status = SIAC_FAIL_MEMORY(error, "the hanging faces");
  }
  siac_hanging_release(&job.hanging);
  return status;
}

void siac_constraints_release(siac_constraints* constraints) {
  free(constraints->at);
  free(constraints->list);
  *constraints = (siac_constraints){0};
}

void siac_point_in_master(const siac_constraint* constraint, const double xi[3],
                          double in_master[3]) {
  memcpy(in_master, constraint->origin, sizeof constraint->origin);
  for (int axis = 0; axis < 3; ++axis) {
    in_master[constraint->axes[axis]] += xi[axis] * constraint->step[axis];
  }
}
