#include "filter/separable/plan/adaptive.h"

#include "base/error.h"
#include "filter/fading.h"
#include "filter/separable/engine/engine.h"
#include "filter/separable/plan/operators.h"
#include "filter/separable/plan/residuals.h"

/* Stable is the better wall if it changes the moments this many times less than Low Moments is in
 * doubt, as on projected data, whose top modes are right too. */
static const double STABLE_SUFFICES = 2.0;

/* Where the face filter is at hand, the kernel is trusted up to this fraction of the usual change.
 * On upwind solves of degree 3 the two are about as good there. */
static const double RIVAL_STRICTNESS = 0.7;

typedef struct weighing {
  const siac_job* job;
  const siac_element_residuals* residuals;
  int64_t volume;         /* of the breaks */
  unsigned char* fits[3]; /* for each of them along an axis, if the kernel fits between the walls */
} weighing;

typedef struct judgement {
  double weight; /* of the kernel, with whichever wall treatment */
  double wall;   /* of the kernel with the treatment on trial */
  double allowed;
} judgement;

static inline judgement judge(const weighing* w, const siac_lines* sums, int judged, int64_t lane,
                              double strictness) {
  const int64_t stride = sums->component_stride;
  const double* norms = sums->data + judged * w->residuals->kinds * stride + lane;
  const double allowed = strictness * norms[SIAC_ALLOWED * stride];
  const double own = siac_fade(norms[SIAC_CHANGE * stride], allowed);
  if (!w->job->plan->checks_walls) {
    return (judgement){own, 0.0, allowed};
  }
  const double wall = siac_fade(norms[SIAC_WALL_CHANGE * stride], allowed);
  if (!w->job->plan->blends_walls) {
    return (judgement){wall, wall, allowed};
  }
  const double preferred =
      siac_fade(norms[SIAC_WALL_CHANGE * stride], STABLE_SUFFICES * norms[SIAC_CHANGE * stride]);
  const double spare = wall > own ? wall - own : 0.0;
  return (judgement){own > wall ? own : wall, preferred * wall + (1 - preferred) * spare, allowed};
}

static judgement within_vector(judgement own, judgement whole) {
  const double weight = siac_component_weight(own.weight, own.allowed, whole.weight, whole.allowed);
  const double wall = siac_component_weight(own.wall, own.allowed, whole.wall, whole.allowed);
  return (judgement){weight, fmin(wall, weight), own.allowed};
}

/* Returns the lowest weight of a break's components, and stores each in the blend unless that is
 * null. */
static inline double weigh_break(const weighing* w, const siac_lines* sums, int64_t lane,
                                 double strictness, const siac_blend* blend, int64_t place) {
  const int components = w->residuals->components;
  const int is_vector = siac_may_be_vector(components);
  const judgement whole = is_vector ? judge(w, sums, components, lane, strictness) : (judgement){0};
  double lowest = 1.0;
  for (int c = 0; c < components; ++c) {
    judgement own = judge(w, sums, c, lane, strictness);
    own = is_vector ? within_vector(own, whole) : own;
    if (blend) {
      blend->weight[c * w->volume + place] = own.weight;
    }
    if (blend && blend->wall_share) {
      blend->wall_share[c * w->volume + place] =
          own.wall < own.weight ? 1 - own.wall / own.weight : 0;
    }
    own.weight = !blend && w->job->plan->blends_walls ? own.wall : own.weight;
    if (own.weight < lowest && !siac_component_is_negligible(own.allowed, whole.allowed)) {
      lowest = own.weight;
    }
  }
  return lowest;
}

/* Whether a scalar passes every test, as most do. The general rule takes several times as long. */
static int is_plainly_resolved(const weighing* w, const siac_lines* sums, int64_t lane) {
  const double change = sums->data[SIAC_CHANGE * sums->component_stride + lane];
  const double allowed = sums->data[SIAC_ALLOWED * sums->component_stride + lane];
  const double wall = w->job->plan->checks_walls
                          ? sums->data[SIAC_WALL_CHANGE * sums->component_stride + lane]
                          : change;
  return w->residuals->components == 1 && change <= RIVAL_STRICTNESS * allowed &&
         wall <= RIVAL_STRICTNESS * allowed && wall <= STABLE_SUFFICES * change;
}

static void store_weights(const void* context, const siac_row_view* view) {
  const weighing* w = context;
  const siac_job* job = w->job;
  const siac_blend* blend = &job->blend;
  const siac_range* box = blend->nodes;
  const int64_t start = siac_ranges_offset(box, view->x.first, view->y, view->z);
  const int row_fits = w->fits[1][view->y - box[1].first] && w->fits[2][view->z - box[2].first];
  for (int64_t i = 0, place = start; i < siac_range_length(view->x); ++i, ++place) {
    const int plain = is_plainly_resolved(w, view->maps, i);
    job->weights[place] = plain ? 1 : weigh_break(w, view->maps, i, 1, blend, place);
    if (job->trusts) {
      job->trusts[place] = plain ? 1 : weigh_break(w, view->maps, i, RIVAL_STRICTNESS, NULL, 0);
    }
    /* Where the kernel fits, the two wall treatments are the same. */
    const int same = plain || (row_fits && w->fits[0][view->x.first - box[0].first + i]);
    for (int c = 0; same && blend->wall_share && c < blend->components; ++c) {
      blend->wall_share[c * w->volume + place] = 0;
    }
  }
}

/* Marks the breaks at which the kernel fits, and returns the longest run of them. */
static siac_range find_interior(const siac_plan* plan, int index, siac_range breaks,
                                unsigned char* fits) {
  const siac_axis* axis = &plan->axes[index];
  siac_range longest = {breaks.first, breaks.first};
  siac_range run = longest;
  for (int64_t node = breaks.first; node < breaks.end; ++node, ++fits) {
    *fits = index >= plan->dimension || !axis->has_walls ||
            siac_kernel_fits(&axis->kernel, siac_break_position(axis, node).place);
    run = (siac_range){*fits ? run.first : node + 1, node + 1};
    longest = siac_range_length(run) > siac_range_length(longest) ? run : longest;
  }
  return longest;
}

/* Without walls, a margin's residuals are those of the elements that it continues, to the bit. */
static int64_t period_of(const siac_plan* plan, int axis) {
  return axis < plan->dimension && !plan->axes[axis].has_walls ? plan->axes[axis].elements : 0;
}

siac_input_array siac_residuals_array(const siac_job* job) {
  const siac_element_residuals* r = &job->residuals;
  siac_input_array array = siac_input_of_scalars(r->values, r->judged * r->kinds, r->elements);
  for (int axis = 0; axis < 3; ++axis) {
    array.period[axis] = period_of(job->plan, axis);
  }
  return array;
}

static siac_status weigh(siac_job* job, siac_execution execution, siac_error* error) {
  const siac_element_residuals* residuals = &job->residuals;
  const siac_plan* plan = job->plan;
  const siac_range* breaks = job->extents.breaks;
  siac_blend* blend = &job->blend;
  *blend =
      (siac_blend){.nodes = {breaks[0], breaks[1], breaks[2]}, .components = residuals->components};
  const int64_t volume = siac_ranges_volume(breaks);
  const int64_t count = siac_product(volume, blend->components);
  blend->weight = siac_allocate_aligned(count, sizeof(double));
  blend->wall_share = plan->blends_walls ? siac_allocate_aligned(count, sizeof(double)) : NULL;
  job->weights =
      blend->components == 1 ? blend->weight : siac_allocate_aligned(volume, sizeof(double));
  job->trusts = plan->has_rival ? siac_allocate_aligned(volume, sizeof(double)) : NULL;
  const int64_t lengths[3] = {siac_range_length(breaks[0]), siac_range_length(breaks[1]),
                              siac_range_length(breaks[2])};
  unsigned char* fits = siac_allocate_aligned(lengths[0] + lengths[1] + lengths[2], 1);
  if (!fits || !blend->weight || (plan->has_rival && !job->trusts) || !job->weights ||
      (plan->blends_walls && !blend->wall_share)) {
    free(fits);
    return SIAC_FAIL_MEMORY(error, "the Adaptive method's indicator");
  }
  const siac_input_array input = siac_residuals_array(job);
  const weighing context = {
      job, residuals, volume, {fits, fits + lengths[0], fits + lengths[0] + lengths[1]}};
  for (int axis = 0; axis < 3; ++axis) {
    blend->interior[axis] = find_interior(plan, axis, breaks[axis], context.fits[axis]);
  }
  siac_plan_add_map(plan, SIAC_KERNEL_JETS, &blend->wall_map);
  siac_pass pass = {.input = &input,
                    .outputs = {breaks[0], breaks[1], breaks[2]},
                    .nodes_per_element = 1,
                    .consume = store_weights,
                    .context = &context};
  siac_plan_add_map(plan, SIAC_NEIGHBOURHOODS, &pass.maps);
  execution.progress = NULL;
  const siac_status status = siac_engine_run(&pass, &execution, error);
  free(fits);
  return status;
}

siac_status siac_adaptive_weights(siac_job* job, const siac_execution* execution,
                                  siac_error* error) {
  siac_range elements[3];
  for (int axis = 0; axis < 3; ++axis) {
    const int64_t period = period_of(job->plan, axis);
    const siac_range needed = job->extents.residuals[axis];
    elements[axis] =
        period > 0 && siac_range_length(needed) > period ? (siac_range){0, period} : needed;
  }
  SIAC_TRY(siac_measure_elements(job, elements, job->plan->checks_walls, execution, &job->residuals,
                                 error));
  return weigh(job, *execution, error);
}
