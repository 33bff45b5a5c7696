#include "trace/integrator.h"

#include "mesh/vectors.h"

enum { MAX_STAGES = 7 };

/* The last stage is taken at the step's end, so its row holds the weights. */
typedef struct tableau {
  int stages;
  double rows[MAX_STAGES][MAX_STAGES];
  double error_weights[MAX_STAGES];
} tableau;

static const tableau TABLEAUS[] = {
    [SIAC_INTEGRATOR_RK45] = {7,
                              {{0},
                               {1. / 5},
                               {3. / 40, 9. / 40},
                               {44. / 45, -56. / 15, 32. / 9},
                               {19372. / 6561, -25360. / 2187, 64448. / 6561, -212. / 729},
                               {9017. / 3168, -355. / 33, 46732. / 5247, 49. / 176, -5103. / 18656},
                               {35. / 384, 0, 500. / 1113, 125. / 192, -2187. / 6784, 11. / 84}},
                              {71. / 57600, 0, -71. / 16695, 71. / 1920, -17253. / 339200,
                               22. / 525, -1. / 40}},
    [SIAC_INTEGRATOR_RK4] = {
        5, {{0}, {0.5}, {0, 0.5}, {0, 0, 1}, {1. / 6, 1. / 3, 1. / 3, 1. / 6}}, {0}}};

/* The evaluators of the first region that holds the point, moved there; null if none does. */
static siac_evaluator* const* locate(const siac_flow* flow, const double point[3]) {
  for (int64_t region = 0; region < flow->options->region_count; ++region) {
    siac_evaluator* const* evaluators = flow->evaluators + region * flow->field_count;
    int moved = 0;
    while (moved < flow->field_count &&
           evaluators[moved]->field->methods->locate(evaluators[moved], point)) {
      ++moved;
    }
    if (moved == flow->field_count) {
      return evaluators;
    }
  }
  return NULL;
}

/* Walks from the sample's foothold to the point. The fields all have one mesh. */
static siac_evaluator* const* walk(const siac_flow* flow, const double point[3],
                                   siac_flow_sample* sample) {
  const siac_foothold start = sample->foothold;
  for (int f = 0; f < flow->field_count; ++f) {
    sample->foothold = start;
    const siac_walk_end end =
        flow->evaluators[f]->field->methods->walk(flow->evaluators[f], point, &sample->foothold);
    if (end == SIAC_WALK_LOST) {
      return NULL;
    }
    sample->blocked = end == SIAC_WALK_BLOCKED;
  }
  return flow->evaluators;
}

static void keep_tangential(const siac_foothold* foothold, double velocity[3]) {
  const double whole[3] = {velocity[0], velocity[1], velocity[2]};
  memset(velocity, 0, sizeof whole);
  for (int a = 0; a < 3; ++a) {
    siac_add_scaled(velocity, siac_dot(foothold->dual[a], whole), foothold->tangent[a]);
  }
}

double siac_flow_in_elements(const siac_flow* flow, const siac_flow_sample* sample,
                             const double vector[3]) {
  double most = 0.0;
  for (int a = 0; a < 3; ++a) {
    most = fmax(most, siac_flow_walks(flow) ? fabs(siac_dot(sample->foothold.dual[a], vector))
                                            : fabs(vector[a]) / sample->element_size[a]);
  }
  return most;
}

int siac_flow_sample_at(const siac_flow* flow, siac_flow_sample* sample) {
  static const int value[1][3] = {{0, 0, 0}};
  const siac_grid* domain = flow->domain;
  const int dimension = domain->dimension;
  double point[3] = {0};
  for (int a = 0; a < dimension; ++a) {
    if (!isfinite(sample->point[a])) {
      return SIAC_END_NOT_FINITE;
    }
    point[a] = domain->periodic[a] || siac_flow_walks(flow)
                   ? sample->point[a]
                   : fmax(domain->lower[a], fmin(sample->point[a], domain->upper[a]));
  }
  siac_evaluator* const* evaluators =
      siac_flow_walks(flow) ? walk(flow, point, sample) : locate(flow, point);
  if (!evaluators) {
    return SIAC_END_REGION;
  }
  double components[3] = {0};
  for (int f = 0, filled = 0; f < flow->field_count; ++f) {
    evaluators[f]->field->methods->partials(evaluators[f], 1, value, 0, components + filled, 1);
    const siac_field* field = evaluators[f]->field;
    for (int c = 0; field->bounds && c < field->components; ++c) {
      components[filled + c] = siac_bounds_clamp(field->bounds[c], components[filled + c]);
    }
    filled += field->components;
  }
  for (int a = 0; a < 3; ++a) {
    const double* row = flow->options->axes[a];
    const double along = row[0] * components[0] + row[1] * components[1] + row[2] * components[2];
    sample->velocity[a] = a < dimension ? flow->sign * along : 0.0;
    sample->element_size[a] = evaluators[0]->element_size[a];
    if (!isfinite(sample->velocity[a])) {
      return SIAC_END_NOT_FINITE;
    }
  }
  if (sample->foothold.embedded) {
    keep_tangential(&sample->foothold, sample->velocity);
  }
  return 0;
}

int siac_flow_step(const siac_flow* flow, const siac_flow_sample* from, double step,
                   siac_flow_sample* to, double* error) {
  const tableau* method = &TABLEAUS[flow->options->integrator];
  double slopes[MAX_STAGES][3] = {{from->velocity[0], from->velocity[1], from->velocity[2]}};
  *to = *from;
  for (int stage = 1; stage < method->stages; ++stage) {
    for (int a = 0; a < 3; ++a) {
      double slope = 0.0;
      for (int earlier = 0; earlier < stage; ++earlier) {
        slope += method->rows[stage][earlier] * slopes[earlier][a];
      }
      to->point[a] = from->point[a] + step * slope;
    }
    if (siac_flow_walks(flow)) {
      to->foothold = from->foothold;
    }
    const int end = siac_flow_sample_at(flow, to);
    if (end) {
      return end;
    }
    memcpy(slopes[stage], to->velocity, sizeof to->velocity);
  }
  double errors[3];
  for (int a = 0; a < 3; ++a) {
    double slope = 0.0;
    for (int stage = 0; stage < method->stages; ++stage) {
      slope += method->error_weights[stage] * slopes[stage][a];
    }
    errors[a] = step * slope;
  }
  *error = siac_flow_in_elements(flow, from, errors);
  return 0;
}
