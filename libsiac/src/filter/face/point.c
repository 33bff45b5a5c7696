/* The field at one point.
 *
 * Near the element's boundary, let S be a set of axes along which the point is within the layer,
 * P_S the move to those ends, f_S the product of the layer's profiles along them, and M_S the mean
 * over the elements that share the entity there. For the empty set, M is the element's own
 * polynomial. The derivatives are then the transfinite interpolant (Gordon and Hall, 1973)
 *
 *     sum over S of f_S  sum over T within S of (-1)^|S - T| M_T(P_S xi),
 *
 * which on any entity depends on that entity's means alone, and so is continuous. */
#include "filter/face/cursor.h"

#include "base/integers.h"

/* A master's entity is larger, so a chain of them ends. This only guards the stack. */
enum { DEEPEST_REFINEMENT = 16 };

static const double THINNER = 32;
/* Below this depth, the layer's profile is 1 to within rounding. */
static const double ON_THE_BOUNDARY = 1e-8;

typedef struct point_sum {
  siac_face_cursor* cursor;
  int order;
  int depth;
} point_sum;

/* From 0 on the boundary to 1 past the layer. A polynomial of n modes varies over 1 / n^2 of its
 * element there, and the layer is so much thinner that the derivatives still integrate to the
 * value. */
static double depth_in_layer(const siac_face_field* field, double t) {
  const double depth = THINNER * field->counts[0] * field->counts[0] * (t < 0.5 ? t : 1 - t);
  return depth < ON_THE_BOUNDARY ? 0 : (depth < 1 ? depth : 1);
}

static void evaluate_own(siac_face_cursor* cursor, int64_t element, const double xi[3], int order) {
  const siac_face_field* field = cursor->field;
  const int count = (int)siac_max(field->counts[0], field->mesh->geometry_count);
  double tables[3][3 * SIAC_FACE_MAX_COUNT];
  siac_axis_map maps[3];
  for (int axis = 0; axis < 3; ++axis) {
    maps[axis] = (siac_axis_map){1, 1, SIAC_FACE_MAX_COUNT, tables[axis]};
    if (axis < field->mesh->dimension) {
      siac_tabulate_modes(field->kit, count, order, xi[axis], tables[axis], 1, SIAC_FACE_MAX_COUNT);
    }
  }
  siac_face_evaluate(cursor, element, maps, order);
}

static void add_own(const point_sum* job, int64_t element, const double xi[3], double factor) {
  siac_face_cursor* cursor = job->cursor;
  evaluate_own(cursor, element, xi, job->order);
  for (int i = 0; i < cursor->field->components * siac_jet_entries(job->order); ++i) {
    cursor->results[i] += factor * cursor->own[i];
  }
}

static void add_field(const point_sum* job, const siac_location* at, double factor);

static void add_mean(const point_sum* job, int64_t element, int entity, const double xi[3],
                     double factor) {
  const siac_face_field* field = job->cursor->field;
  const siac_face_mesh* mesh = field->mesh;
  SIAC_FOR_EACH_CONSTRAINT(constraint, mesh->constraints, element) {
    if (constraint->entity == entity && job->depth < DEEPEST_REFINEMENT &&
        field->slots[constraint->master] >= 0) {
      siac_location in_master = {.element = constraint->master};
      siac_point_in_master(constraint, xi, in_master.xi);
      add_field(&(point_sum){job->cursor, job->order, job->depth + 1}, &in_master, factor);
      return;
    }
  }
  int sharers = 0;
  for (int adding = 0; adding < 2; ++adding) {
    SIAC_FOR_EACH_CONTACT(view, mesh->contacts, element) {
      if (!(siac_entity_closure(view->entity, mesh->dimension) >> entity & 1) ||
          field->slots[view->element] < 0) {
        continue;
      }
      double theirs[3];
      for (int axis = 0; axis < 3; ++axis) {
        theirs[view->axes[axis].axis] = siac_runs_backwards(view, axis) ? 1 - xi[axis] : xi[axis];
      }
      if (adding) {
        add_own(job, view->element, theirs, factor / sharers);
      } else {
        ++sharers;
      }
    }
  }
}

static void add_field(const point_sum* job, const siac_location* at, double factor) {
  double profiles[3] = {0, 0, 0};
  unsigned near = 0;
  unsigned on = 0; /* along these axes, the terms without them cancel */
  for (int axis = 0; axis < job->cursor->field->mesh->dimension; ++axis) {
    const double depth = depth_in_layer(job->cursor->field, at->xi[axis]);
    profiles[axis] = (1 - depth) * (1 - depth) * (1 + 2 * depth);
    near |= (unsigned)(profiles[axis] > 0) << axis;
    on |= (unsigned)(depth == 0) << axis;
  }
  if (!near) {
    add_own(job, at->element, at->xi, factor);
    return;
  }
  for (unsigned sets = 0; sets < 64; ++sets) {
    const unsigned moved = sets / 8;  /* S */
    const unsigned shared = sets % 8; /* T */
    if (moved & ~near || shared & ~moved || on & ~shared) {
      continue;
    }
    double xi[3] = {at->xi[0], at->xi[1], at->xi[2]};
    double weight = __builtin_parity(moved ^ shared) ? -factor : factor;
    int entity = SIAC_INSIDE;
    for (int axis = 0; axis < 3; ++axis) {
      const int side = xi[axis] > 0.5;
      xi[axis] = moved >> axis & 1 ? side : xi[axis];
      weight *= moved >> axis & 1 ? profiles[axis] : 1;
      entity += shared >> axis & 1 ? (2 * side - 1) * siac_entity_step(axis) : 0;
    }
    add_mean(job, at->element, entity, xi, weight);
  }
}

void siac_face_at_point(siac_face_cursor* cursor, const siac_location* at, int order) {
  const int entries = siac_jet_entries(order);
  const size_t bytes = (size_t)cursor->field->components * entries * sizeof *cursor->results;
  if (order == 0 || !cursor->field->filtered) {
    evaluate_own(cursor, at->element, at->xi, order);
    memcpy(cursor->results, cursor->own, bytes);
    return;
  }
  memset(cursor->results, 0, bytes);
  add_field(&(point_sum){cursor, order, 0}, at, 1);
  /* The value needs no mean, and is the same whether or not derivatives are asked for. */
  int near = 0;
  for (int axis = 0; axis < cursor->field->mesh->dimension; ++axis) {
    near |= depth_in_layer(cursor->field, at->xi[axis]) < 1;
  }
  if (near) {
    evaluate_own(cursor, at->element, at->xi, 0);
  }
  for (int c = 0; near && c < cursor->field->components; ++c) {
    cursor->results[c * entries] = cursor->own[c];
  }
}
