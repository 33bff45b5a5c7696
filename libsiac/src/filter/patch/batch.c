#include "filter/patch/batch.h"

#include "base/integers.h"
#include "base/memory.h"
#include "mesh/vectors.h"

static const double ONES[SIAC_PATCH_LANES] = {1, 1, 1, 1, 1, 1, 1, 1};

int siac_batch_allocate(const siac_patch_plan* plan, const siac_patch_loops* loops,
                        siac_batch* batch) {
  const int64_t points = SIAC_PATCH_LANES * (plan->most_points + 1);
  const int64_t terms = siac_fit_terms(plan, SIAC_WIDE_FIT, plan->highest_degree);
  const int64_t inputs = 3 * SIAC_PATCH_LANES * (SIAC_MAX_CORNERS + SIAC_MAX_ELEMENT_NODES);
  *batch = (siac_batch){.plan = plan,
                        .loops = loops,
                        .monomials = siac_allocate_aligned(terms * points, sizeof(double)),
                        .inputs = siac_allocate_aligned(inputs, sizeof(double)),
                        .values = siac_allocate_aligned(points, sizeof(double)),
                        .rows = siac_allocate_aligned(points, sizeof(double))};
  return batch->monomials && batch->inputs && batch->values && batch->rows;
}

void siac_batch_release(siac_batch* batch) {
  free(batch->monomials);
  free(batch->inputs);
  free(batch->values);
  free(batch->rows);
}

static siac_strided batches(double* data, int64_t down) {
  return (siac_strided){data, down, SIAC_PATCH_LANES};
}

/* The monomials of degree 1 are the points' coordinates in the frame. A straight element's follow
 * from its corners. A curved one has its first corner at every corner, plus its modes. */
static void load_coordinates(const siac_batch* batch, const siac_local_frame* frame) {
  const siac_elements* elements = &batch->plan->mesh->elements;
  const int corners = elements->types[batch->type].geometry_modes.cell->corners;
  int64_t columns = corners;
  for (int lane = 0; lane < batch->lanes; ++lane) {
    const int64_t* at = elements->geometry_at + batch->elements[lane];
    columns = siac_max(columns, at[1] - at[0]);
  }
  const int64_t down = columns * SIAC_PATCH_LANES;
  if (columns > corners || batch->lanes < SIAC_PATCH_LANES) {
    memset(batch->inputs, 0, (size_t)(elements->dimension * down) * sizeof *batch->inputs);
  }
  for (int lane = 0; lane < batch->lanes; ++lane) {
    const siac_element_map map = siac_element_map_of(elements, batch->elements[lane]);
    for (int term = 0; term < corners + map.curved_terms; ++term) {
      double vector[3];
      siac_subtract(map.corners[term < corners && map.curved_terms > 0 ? 0 : term],
                    term < corners ? frame->origin : (double[3]){0, 0, 0}, vector);
      for (int axis = 0; axis < elements->dimension; ++axis) {
        batch->inputs[axis * down + term * SIAC_PATCH_LANES + lane] =
            siac_dot(frame->axes[axis], vector);
      }
    }
  }
  const siac_fit_rule* rule = batch->rule;
  batch->loops->transform((siac_strided){rule->geometry, rule->geometry_terms, 1}, rule->points,
                          (int)columns, batches(batch->inputs, down), elements->dimension, ONES,
                          batches(batch->monomials + batch->stride, batch->stride));
}

int siac_batch_load(siac_batch* batch, const siac_patch* patch, int rule_kind,
                    const int32_t* elements, const double* scales, int count) {
  const siac_patch_plan* plan = batch->plan;
  const unsigned char* type_of = plan->mesh->elements.type_of;
  batch->type = type_of[elements[0]];
  batch->rule = &plan->rules[batch->type][patch->degree][rule_kind];
  batch->terms = patch->terms;
  batch->lanes = 0;
  for (int lane = 0; lane < SIAC_PATCH_LANES; ++lane) {
    const int used = lane == batch->lanes && lane < count && type_of[elements[lane]] == batch->type;
    batch->elements[lane] = used ? elements[lane] : 0;
    batch->scales[lane] = used ? (scales ? scales[lane] : 1) : 0;
    batch->lanes += used;
  }
  const int64_t length = (int64_t)batch->rule->points * SIAC_PATCH_LANES;
  /* An odd number of cache lines keeps the monomials from falling into the same sets. */
  batch->stride = length | SIAC_PATCH_LANES;
  for (int64_t i = 0; i < length; ++i) {
    batch->monomials[i] = 1;
  }
  load_coordinates(batch, &patch->frame);
  for (int term = 1 + plan->monomials.dimension; term < patch->terms; ++term) {
    const int axis = plan->monomials.axis[term];
    batch->loops->multiply(batch->monomials + plan->monomials.lower[term][axis] * batch->stride,
                           batch->monomials + (1 + axis) * batch->stride, length,
                           batch->monomials + term * batch->stride);
  }
  return batch->lanes;
}

/* From values at the rule's points to its rows, or by the transposed matrix. */
static void apply_rule(const siac_batch* batch, int transposed, siac_strided in, int lines,
                       const double* scales, siac_strided out) {
  const siac_fit_rule* rule = batch->rule;
  if (!rule->diagonal) {
    batch->loops->transform(
        (siac_strided){rule->weights, transposed ? 1 : rule->points, transposed ? rule->points : 1},
        transposed ? rule->points : rule->rows, transposed ? rule->rows : rule->points, in, lines,
        scales, out);
    return;
  }
  double* factors = batch->inputs;
  for (int point = 0; point < rule->points; ++point) {
    for (int lane = 0; lane < SIAC_PATCH_LANES; ++lane) {
      factors[point * SIAC_PATCH_LANES + lane] = rule->weights[point] * scales[lane];
    }
  }
  for (int line = 0; line < lines; ++line) {
    batch->loops->multiply(in.data + line * in.down, factors,
                           (int64_t)rule->points * SIAC_PATCH_LANES, out.data + line * out.down);
  }
}

void siac_batch_matrix(const siac_batch* batch, double* matrix, int64_t stride) {
  apply_rule(batch, 0, batches(batch->monomials, batch->stride), batch->terms, batch->scales,
             batches(matrix, stride));
}

void siac_batch_residual(const siac_batch* batch, const siac_polynomials* data, int component,
                         double offset, const double* coefficients) {
  const siac_fit_rule* rule = batch->rule;
  if (coefficients) {
    batch->loops->transform((siac_strided){(double*)coefficients, 0, 1}, 1, batch->terms,
                            (siac_strided){batch->monomials, SIAC_PATCH_LANES, batch->stride},
                            rule->points, ONES, (siac_strided){batch->values, SIAC_PATCH_LANES, 0});
    apply_rule(batch, 0, batches(batch->values, 0), 1, ONES, batches(batch->rows, 0));
  }
  for (int lane = 0; lane < SIAC_PATCH_LANES; ++lane) {
    const double* modes =
        siac_polynomial_of(data, batch->elements[lane], component) + SIAC_FIRST_MODE;
    for (int mode = 0; mode < rule->modes; ++mode) {
      batch->inputs[mode * SIAC_PATCH_LANES + lane] = lane < batch->lanes ? modes[mode] : 0;
    }
    batch->inputs[lane] -= lane < batch->lanes ? offset : 0;
  }
  batch->loops->transform((siac_strided){rule->targets, rule->modes, 1}, rule->rows, rule->modes,
                          batches(batch->inputs, 0), 1, ONES,
                          batches(coefficients ? batch->values : batch->rows, 0));
  for (int i = 0; coefficients && i < rule->rows * SIAC_PATCH_LANES; ++i) {
    batch->rows[i] = batch->values[i] - batch->rows[i];
  }
}

void siac_batch_project(const siac_batch* batch, double* right) {
  double squares[SIAC_PATCH_LANES];
  for (int lane = 0; lane < SIAC_PATCH_LANES; ++lane) {
    squares[lane] = batch->scales[lane] * batch->scales[lane];
  }
  apply_rule(batch, 1, batches(batch->rows, 0), 1, squares, batches(batch->values, 0));
  batch->loops->project(batch->monomials, batch->stride, batch->terms, batch->values,
                        (int64_t)batch->rule->points * SIAC_PATCH_LANES, right);
}

void siac_batch_modes(const siac_batch* batch) {
  const siac_fit_rule* rule = batch->rule;
  batch->loops->transform((siac_strided){rule->targets, 1, rule->modes}, rule->modes, rule->rows,
                          batches(batch->rows, 0), 1, ONES, batches(batch->inputs, 0));
}
