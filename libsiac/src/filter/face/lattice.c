/* The field at an element's lattice of samples. */
#include "filter/face/cursor.h"

#include "filter/face/mesh/lattice_part.h"

/* Evaluates an element at the points that it shares with the viewer, and adds its share of their
 * means. */
static void add_sharer(siac_face_cursor* cursor, const siac_element_view* view, int order) {
  const int* counts = cursor->lattice_counts;
  const siac_lattice_part part = siac_part_on(view->entity, counts);
  const int strides[3] = {1, counts[0], counts[0] * counts[1]};
  siac_axis_map maps[3];
  siac_lattice_walk walk = {0, {0, 0, 0}}; /* in the viewer's lattice, along the other's axes */
  for (int axis = 0; axis < 3; ++axis) {
    const int mirrored = siac_runs_backwards(view, axis);
    const int ours = mirrored ? part.first[axis] + part.counts[axis] - 1 : part.first[axis];
    const int theirs = mirrored ? counts[axis] - 1 - ours : ours;
    maps[view->axes[axis].axis] = (siac_axis_map){
        part.counts[axis], SIAC_MOST_LATTICE_PARTS + 1,
        SIAC_FACE_MAX_COUNT * (SIAC_MOST_LATTICE_PARTS + 1), (const double*)cursor->table + theirs};
    walk.start += ours * strides[axis];
    walk.steps[view->axes[axis].axis] = mirrored ? -strides[axis] : strides[axis];
  }
  siac_face_evaluate(cursor, view->element, maps, order);
  const double* found = cursor->own;
  for (int array = 0; array < cursor->field->components * siac_jet_entries(order); ++array) {
    double* sums = cursor->results + (int64_t)array * siac_tensor_size(counts) + walk.start;
    for (int z = 0; z < maps[2].outputs; ++z) {
      for (int y = 0; y < maps[1].outputs; ++y) {
        double* sum = sums + z * walk.steps[2] + y * walk.steps[1];
        for (int x = 0; x < maps[0].outputs; ++x) {
          sum[x * walk.steps[0]] += *found++;
        }
      }
    }
  }
}

static void divide_sums(const siac_face_cursor* cursor, int entity, int sharers, int order) {
  const int* counts = cursor->lattice_counts;
  const siac_lattice_part part = siac_part_inside(entity, counts);
  const double share = 1.0 / sharers;
  for (int array = 0; array < cursor->field->components * siac_jet_entries(order); ++array) {
    double* sums = cursor->results + (int64_t)array * siac_tensor_size(counts);
    for (int z = part.first[2]; z < part.first[2] + part.counts[2]; ++z) {
      for (int y = part.first[1]; y < part.first[1] + part.counts[1]; ++y) {
        for (int x = part.first[0]; x < part.first[0] + part.counts[0]; ++x) {
          sums[(z * counts[1] + y) * counts[0] + x] *= share;
        }
      }
    }
  }
}

void siac_face_on_lattice(siac_face_cursor* cursor, int64_t element, uint32_t wanted, int order) {
  const siac_face_field* field = cursor->field;
  int sharers[SIAC_CUBE_ENTITIES] = {0};
  memset(cursor->results, 0,
         (size_t)field->components * siac_jet_entries(order) *
             siac_tensor_size(cursor->lattice_counts) * sizeof *cursor->results);
  SIAC_FOR_EACH_CONTACT(view, field->mesh->contacts, element) {
    const uint32_t shared = siac_entity_closure(view->entity, field->mesh->dimension) & wanted;
    if (shared && (field->filtered || view->element == element)) {
      add_sharer(cursor, view, order);
      for (uint32_t rest = shared; rest; rest &= rest - 1) {
        ++sharers[__builtin_ctz(rest)];
      }
    }
  }
  for (int entity = 0; entity < SIAC_CUBE_ENTITIES; ++entity) {
    if (sharers[entity] > 1) {
      divide_sums(cursor, entity, sharers[entity], order);
    }
  }
}
