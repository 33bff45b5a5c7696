#include "filter/face/joining.h"

#include "filter/face/mesh/lattice_part.h"

enum { MOST_ON_A_FACE = SIAC_FACE_MAX_COUNT * SIAC_FACE_MAX_COUNT, DEEPEST_REFINEMENT = 16 };

/* Adds the values that an element has on a part of the viewer's lattice to their running means,
 * with some share. With none, it takes the means instead. */
static void meet(const siac_face_field* field, const siac_element_view* view,
                 const siac_lattice_part* part, int component, double share, double* means) {
  const siac_lattice_walk walk = siac_part_in_view(part, view, field->counts);
  double* theirs = siac_face_modes(field, view->element, component) + walk.start;
  for (int z = 0; z < part->counts[2]; ++z) {
    for (int y = 0; y < part->counts[1]; ++y) {
      double* node = theirs + z * walk.steps[2] + y * walk.steps[1];
      for (int x = 0; x < part->counts[0]; ++x, ++means, node += walk.steps[0]) {
        if (share == 0) {
          *node = *means;
        } else {
          *means += share * (*node - *means);
        }
      }
    }
  }
}

/* A small element counts for more, since a change would steepen it more. The sharers are among the
 * views from `first` to `end`. */
static void join_entity(const siac_face_field* field, const siac_element_view* first,
                        const siac_element_view* end, int entity) {
  const siac_lattice_part part = siac_part_inside(entity, field->counts);
  for (int c = 0; c < field->components; ++c) {
    double means[MOST_ON_A_FACE];
    double total = 0;
    memset(means, 0, (size_t)siac_tensor_size(part.counts) * sizeof *means);
    for (int writes = 0; writes < 2; ++writes) {
      for (const siac_element_view* view = first; view < end; ++view) {
        if (siac_entity_closure(view->entity, field->mesh->dimension) >> entity & 1 &&
            field->slots[view->element] >= 0) {
          const double weight = 1 / field->mesh->volumes[view->element];
          meet(field, view, &part, c, writes ? 0 : weight / (total += weight), means);
        }
      }
    }
  }
}

void siac_join_shared_nodes(const siac_face_field* field, int64_t element) {
  const siac_contacts* contacts = &field->mesh->contacts;
  const siac_element_view* own = NULL;
  uint32_t earlier = 0;
  uint32_t later = 0;
  SIAC_FOR_EACH_CONTACT(view, *contacts, element) {
    const uint32_t shared = field->slots[view->element] >= 0
                                ? siac_entity_closure(view->entity, field->mesh->dimension)
                                : 0;
    later |= own ? shared : 0;
    own = view->element == element ? view : own;
    earlier |= own ? 0 : shared;
  }
  for (uint32_t rest = later & ~earlier; own && rest; rest &= rest - 1) {
    join_entity(field, own, contacts->views + contacts->at[element + 1], __builtin_ctz(rest));
  }
}

/* Exactly 1 or 0 at the nodes, so that a master's face depends on no node off it. */
static void tabulate_lagrange(const siac_axis_nodes* nodes, double t, double* values) {
  for (int node = 0; node < nodes->count; ++node, values += SIAC_FACE_MAX_COUNT) {
    *values = 1;
    for (int other = 0; other < nodes->count; ++other) {
      *values *= other == node ? 1
                               : (t - nodes->position[other]) /
                                     (nodes->position[node] - nodes->position[other]);
    }
  }
}

/* Returns whether any value changed. */
static int follow_master(const siac_face_field* field, const siac_axis_nodes* lobatto,
                         const siac_estimator* estimator, int64_t element,
                         const siac_constraint* constraint) {
  const siac_lattice_part part = siac_part_inside(constraint->entity, field->counts);
  double tables[3][SIAC_FACE_MAX_COUNT * SIAC_FACE_MAX_COUNT];
  siac_tensor_target target = {.dimension = field->mesh->dimension, .results = estimator->nodal};
  const int strides[3] = {1, field->counts[0], field->counts[0] * field->counts[1]};
  int steps[3] = {0, 0, 0}; /* among the element's nodes, along the master's axes */
  int start = 0;
  for (int theirs = 0; theirs < 3; ++theirs) {
    start += part.first[theirs] * strides[theirs];
    target.maps[theirs] = siac_axis_map_of(tables[theirs], 1);
    tabulate_lagrange(lobatto, constraint->origin[theirs], tables[theirs]);
  }
  for (int axis = 0; axis < 3; ++axis) {
    const int theirs = constraint->axes[axis];
    for (int i = 0; constraint->step[axis] != 0 && i < part.counts[axis]; ++i) {
      const double t = lobatto->position[part.first[axis] + i];
      tabulate_lagrange(lobatto, constraint->origin[theirs] + t * constraint->step[axis],
                        tables[theirs] + i);
      target.maps[theirs].outputs = i + 1;
      steps[theirs] = strides[axis];
    }
  }
  int changed = 0;
  for (int c = 0; c < field->components; ++c) {
    const int* n = field->counts;
    siac_estimator_map(
        estimator,
        &(siac_tensor){{n[0], n[1], n[2]}, siac_face_modes(field, constraint->master, c)}, target);
    const double* found = target.results;
    for (int z = 0; z < target.maps[2].outputs; ++z) {
      for (int y = 0; y < target.maps[1].outputs; ++y) {
        for (int x = 0; x < target.maps[0].outputs; ++x, ++found) {
          double* node = siac_face_modes(field, element, c) + start + x * steps[0] + y * steps[1] +
                         z * steps[2];
          changed |= *node < *found || *node > *found;
          *node = *found;
        }
      }
    }
  }
  return changed;
}

/* A master's own edge may hang on a larger one, so this repeats until nothing changes. */
void siac_join_hanging_nodes(const siac_face_field* field, const siac_axis_nodes* lobatto,
                             const siac_estimator* estimator) {
  const siac_face_mesh* mesh = field->mesh;
  int changed = mesh->constraints.at != NULL;
  for (int pass = 0; changed && pass < DEEPEST_REFINEMENT; ++pass) {
    changed = 0;
    for (int64_t element = 0; element < mesh->mesh->elements.count; ++element) {
      SIAC_FOR_EACH_CONSTRAINT(constraint, mesh->constraints, element) {
        if (field->slots[element] >= 0 && field->slots[constraint->master] >= 0) {
          changed |= follow_master(field, lobatto, estimator, element, constraint);
        }
      }
    }
  }
}
