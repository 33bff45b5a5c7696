#include "filter/patch/batch.h"

#include "base/integers.h"
#include "base/memory.h"

static const siac_lanes ONES = {{1, 1, 1, 1, 1, 1, 1, 1}};

int siac_batch_allocate(const siac_patch_plan* plan, const siac_patch_loops* loops,
                        siac_batch* batch) {
  const int64_t points = plan->most_points;
  const int terms = siac_fit_terms(plan, SIAC_WIDE_FIT, plan->highest_degree);
  const size_t size = sizeof(siac_lanes);
  *batch = (siac_batch){
      .plan = plan,
      .loops = loops,
      .geometry.data = siac_allocate_aligned(3 * (SIAC_MAX_CORNERS + SIAC_MAX_ELEMENT_NODES), size),
      .monomials.data = siac_allocate_aligned(points * siac_row_stride(terms), size),
      .modes = siac_allocate_aligned(SIAC_MAX_ELEMENT_NODES, size),
      .series = siac_allocate_aligned((plan->highest_degree + 1) * SIAC_MAX_TERMS, size),
      .values = siac_allocate_aligned(points, size),
      .rows = siac_allocate_aligned(points, size)};
  return batch->geometry.data && batch->monomials.data && batch->modes && batch->series &&
         batch->values && batch->rows;
}

void siac_batch_release(siac_batch* batch) {
  free(batch->geometry.data);
  free(batch->monomials.data);
  free(batch->modes);
  free(batch->series);
  free(batch->values);
  free(batch->rows);
}

static siac_lane_matrix column_of(siac_lanes* data, int rows) {
  return (siac_lane_matrix){data, 1, rows, 1};
}

static void set_vector(siac_lanes* entries, int lane, const double vector[3]) {
  for (int i = 0; i < 3; ++i) {
    entries[i].at[lane] = vector[i];
  }
}

/* Gives the vectors of the elements' maps, in the frames. A straight element has its corners. A
 * curved one has its first corner at every corner, and then its modes. A lane with none has a
 * point, at its origin. */
static siac_lane_matrix load_geometry(const siac_batch* batch, const siac_lane_frames* frames) {
  const siac_elements* elements = &batch->plan->mesh->elements;
  const siac_slot* slot = batch->slot;
  const int corners = elements->types[batch->type].geometry_modes.cell->corners;
  siac_lane_matrix vectors = {batch->geometry.data, 3, corners, elements->dimension};
  SIAC_FOR_LANES(lane) {
    const int64_t* at = elements->geometry_at + slot->items[lane];
    const int count = slot->scales.at[lane] > 0 ? (int)(at[1] - at[0]) : 0;
    const double origin[3] = {frames->origin[0].at[lane], frames->origin[1].at[lane],
                              frames->origin[2].at[lane]};
    double(*own)[3] = elements->geometry + at[0];
    for (int row = 0; row < corners; ++row) {
      set_vector(vectors.data + 3 * row, lane,
                 count == 0 ? origin : own[count == corners ? row : 0]);
    }
    for (int row = corners; row < count; ++row) {
      if (row == vectors.rows) {
        memset(vectors.data + 3 * vectors.rows++, 0, 3 * sizeof *vectors.data);
      }
      set_vector(vectors.data + 3 * row, lane, own[row]);
    }
  }
  batch->loops->to_frames(frames, corners, vectors);
  return vectors;
}

void siac_batch_load(siac_batch* batch, const siac_patches* patches, const siac_slot* slot) {
  const int kind = slot->key / SIAC_RULE_KEY;
  const int straight = (slot->key & SIAC_STRAIGHT_KEY) != 0;
  batch->patches = patches;
  batch->slot = slot;
  batch->type = slot->key % SIAC_STRAIGHT_KEY;
  const siac_fit_rule* rules = batch->plan->rules[batch->type][patches->degree];
  const int by_moments = straight && kind == SIAC_WIDE_FIT && rules[SIAC_MOMENT_RULE].recipe;
  batch->rule = rules + (by_moments ? SIAC_MOMENT_RULE : kind);
  batch->by_means =
      straight && kind != SIAC_WIDE_FIT && 2 * patches->fit_degree <= SIAC_MAX_MOMENT_DEGREE;
  batch->geometry = load_geometry(batch, &patches->frames);
}

static void place_points(const siac_batch* batch, siac_lane_matrix points) {
  batch->loops->transform((siac_strided){batch->rule->geometry, batch->rule->geometry_terms, 1},
                          batch->geometry, &ONES, points);
}

siac_lane_matrix siac_batch_points(const siac_batch* batch) {
  const siac_lane_matrix points = {batch->monomials.data, 3, batch->rule->points,
                                   batch->geometry.columns};
  place_points(batch, points);
  return points;
}

void siac_batch_monomials(siac_batch* batch) {
  const int terms = batch->patches->terms;
  const siac_lane_matrix m = batch->monomials =
      (siac_lane_matrix){batch->monomials.data, siac_row_stride(terms), batch->rule->points, terms};
  if (batch->rule->recipe) {
    batch->loops->moments(batch->rule->recipe, batch->patches->fit_degree, batch->geometry,
                          batch->series, m);
    return;
  }
  /* The monomials of degree 1 are the points' coordinates. */
  place_points(batch, (siac_lane_matrix){m.data + 1, m.stride, m.rows, batch->geometry.columns});
  batch->loops->monomials(&batch->plan->monomials, m);
}

static siac_lanes squared_scales(const siac_batch* batch) {
  siac_lanes squares = batch->slot->scales;
  SIAC_FOR_LANES(lane) {
    squares.at[lane] *= squares.at[lane];
  }
  return squares;
}

void siac_batch_add_means(const siac_batch* batch, siac_lanes* means) {
  const int degree = 2 * batch->patches->fit_degree;
  const siac_lane_matrix row = {batch->series, 0, 1,
                                siac_monomial_count(batch->geometry.columns, degree)};
  const siac_lanes squares = squared_scales(batch);
  batch->loops->moments(batch->plan->means, degree, batch->geometry, batch->series, row);
  batch->loops->project(row, &squares, means);
}

/* From values at the rule's points to its rows, or by the transposed matrix. */
static void apply_rule(const siac_batch* batch, int transposed, siac_lane_matrix in,
                       const siac_lanes* scales, siac_lanes* to) {
  const siac_fit_rule* rule = batch->rule;
  const siac_lane_matrix out = {to, in.stride, transposed ? rule->points : rule->rows, in.columns};
  if (rule->diagonal) {
    batch->loops->scale_rows(rule->weights, in, scales, out);
  } else {
    batch->loops->transform(
        (siac_strided){rule->weights, transposed ? 1 : rule->points, transposed ? rule->points : 1},
        in, scales, out);
  }
}

void siac_batch_matrix(const siac_batch* batch, siac_lanes* matrix) {
  apply_rule(batch, 0, batch->monomials, &batch->slot->scales, matrix);
}

static void load_modes(const siac_batch* batch, const siac_polynomials* data, int component,
                       const siac_lanes* offset) {
  static const double none[SIAC_MAX_ELEMENT_NODES];
  SIAC_FOR_LANES(lane) {
    const int used = batch->slot->scales.at[lane] > 0;
    const double* modes =
        used ? siac_polynomial_of(data, batch->slot->items[lane], component) + SIAC_FIRST_MODE
             : none;
    batch->modes[0].at[lane] = used ? modes[0] - offset->at[lane] : 0;
    for (int mode = 1; mode < batch->rule->modes; ++mode) {
      batch->modes[mode].at[lane] = modes[mode];
    }
  }
}

void siac_batch_residual(const siac_batch* batch, const siac_polynomials* data, int component,
                         const siac_lanes* offset, int fitted) {
  const siac_fit_rule* rule = batch->rule;
  load_modes(batch, data, component, offset);
  if (fitted) {
    apply_rule(batch, 0, column_of(batch->values, rule->points), &ONES, batch->rows);
  }
  batch->loops->transform((siac_strided){rule->targets, rule->modes, 1},
                          column_of(batch->modes, rule->modes), &ONES,
                          column_of(fitted ? batch->values : batch->rows, rule->rows));
  for (int row = 0; fitted && row < rule->rows; ++row) {
    siac_lanes difference = batch->values[row];
    SIAC_FOR_LANES(lane) {
      difference.at[lane] -= batch->rows[row].at[lane];
    }
    batch->rows[row] = difference;
  }
}

void siac_batch_project(const siac_batch* batch, siac_lanes* right) {
  const siac_lanes squares = squared_scales(batch);
  apply_rule(batch, 1, column_of(batch->rows, batch->rule->rows), &squares, batch->values);
  batch->loops->project(batch->monomials, batch->values, right);
}

void siac_batch_modes(const siac_batch* batch) {
  const siac_fit_rule* rule = batch->rule;
  batch->loops->transform((siac_strided){rule->targets, 1, rule->modes},
                          column_of(batch->rows, rule->rows), &ONES,
                          column_of(batch->modes, rule->modes));
}
