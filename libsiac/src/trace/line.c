#include "trace/line.h"

#include "base/memory.h"
#include "mesh/grid.h"
#include "trace/creep.h"

/* Step lengths, in elements. */
static const double DEFAULT_STEP = 0.25;
static const double LONGEST_ADAPTIVE_STEP = 0.5;
/* Taken whatever its error, so that a jump in the velocity cannot stall the line. */
static const double SHORTEST_ADAPTIVE_STEP = 1e-12;
static const double STAGNANT_SPEED = 1e-6; /* of the line's top speed */
enum { BISECTIONS = 56 };

void siac_line_append(siac_line* line, siac_line_point point) {
  if (line->count == line->capacity) {
    const int64_t capacity = 2 * line->capacity + 16;
    const int64_t bytes = siac_product(capacity, sizeof *line->points);
    siac_line_point* grown = bytes < 0 ? NULL : realloc(line->points, (size_t)bytes);
    if (!grown) {
      line->out_of_memory = 1;
      return;
    }
    line->points = grown;
    line->capacity = capacity;
  }
  line->points[line->count++] = point;
}

static void append(siac_line* line, const siac_particle* particle, int wrapped) {
  const double* p = particle->point;
  const double time = particle->backward ? 0.0 - particle->time : particle->time;
  siac_line_append(line, (siac_line_point){{p[0], p[1], p[2]}, time, wrapped});
}

/* A walk finds the walls itself, but goes on past a periodic end. */
static int ends_at_bounds(const siac_flow* flow, int axis) {
  return flow->domain->periodic[axis] || !siac_flow_walks(flow);
}

/* A line on a surface is put back on it. */
static const double* place_of(const siac_flow* flow, const siac_flow_sample* sample) {
  return siac_flow_walks(flow) ? sample->foothold.point : sample->point;
}

static int is_outside(const siac_flow* flow, const siac_flow_sample* sample) {
  const siac_grid* domain = flow->domain;
  const double* point = place_of(flow, sample);
  for (int a = 0; a < domain->dimension; ++a) {
    if (ends_at_bounds(flow, a) && (point[a] < domain->lower[a] || point[a] > domain->upper[a])) {
      return 1;
    }
  }
  return sample->blocked;
}

/* Shortens a step that leaves the domain until it only just does. */
static int shorten_to_boundary(const siac_flow* flow, const siac_flow_sample* from, double* step,
                               siac_flow_sample* to, double* error) {
  double inside = 0.0;
  for (int i = 0; i < BISECTIONS; ++i) {
    const double middle = (inside + *step) / 2;
    siac_flow_sample trial;
    double trial_error = 0.0;
    const int end = siac_flow_step(flow, from, middle, &trial, &trial_error);
    if (end) {
      return end;
    }
    if (is_outside(flow, &trial)) {
      *step = middle;
      *to = trial;
      *error = trial_error;
    } else {
      inside = middle;
    }
  }
  return 0;
}

/* Moves the particle to a step's end, or to the boundary just before it, and through that
 * boundary if it is periodic. */
static int arrive(const siac_flow* flow, siac_particle* particle, const siac_flow_sample* sample,
                  int negligible, siac_line* line) {
  const siac_grid* domain = flow->domain;
  const double* target = place_of(flow, sample);
  double moved[3] = {0};
  double opposite[3] = {particle->point[0], particle->point[1], particle->point[2]};
  int hit_wall = sample->blocked;
  int wrapped = 0;
  for (int a = 0; a < domain->dimension; ++a) {
    const double reached = ends_at_bounds(flow, a)
                               ? fmax(domain->lower[a], fmin(target[a], domain->upper[a]))
                               : target[a];
    moved[a] = reached - particle->point[a];
    particle->point[a] = opposite[a] = reached;
    if (reached != target[a]) {
      *(domain->periodic[a] ? &wrapped : &hit_wall) = 1;
      opposite[a] = reached == domain->lower[a] ? domain->upper[a] : domain->lower[a];
    }
  }
  particle->length += hypot(hypot(moved[0], moved[1]), moved[2]);
  /* If the last point was on the boundary but for rounding, this one replaces it. */
  const int replaces = negligible && (hit_wall || wrapped);
  line->count -= replaces;
  append(line, particle, replaces && line->points[line->count].wrapped);
  if (wrapped && !hit_wall) {
    memcpy(particle->point, opposite, sizeof opposite);
    append(line, particle, 1);
  }
  return hit_wall ? SIAC_END_WALL : 0;
}

/* A line goes on only from this process's own elements. On a side, a search decides whose it is, as
 * it does after a leap through a periodic boundary. */
static int check_owner(const siac_flow* flow, siac_flow_sample* here, int leapt) {
  if (here->foothold.owned && !leapt) {
    return 0;
  }
  here->foothold.element = -1;
  const int end = siac_flow_sample_at(flow, here);
  return end || here->foothold.owned ? end : SIAC_END_REGION;
}

static int reached_limit(const siac_streamline_options* options, const siac_particle* particle,
                         double speed) {
  if (particle->time >= options->maximum_time || particle->length >= options->maximum_length) {
    return SIAC_END_LIMIT;
  }
  if (particle->steps >= options->maximum_steps) {
    return SIAC_END_STEPS;
  }
  const double stagnant = isinf(options->maximum_time) ? STAGNANT_SPEED * particle->top_speed : 0.0;
  return speed <= stagnant || isinf(1 / speed) ? SIAC_END_STAGNATION : 0;
}

static double choose_step(const siac_streamline_options* options, const siac_particle* particle,
                          double speed) {
  const double usual = options->time_step > 0.0 ? options->time_step : DEFAULT_STEP / speed;
  if (options->integrator == SIAC_INTEGRATOR_RK4) {
    return usual;
  }
  return fmin(particle->next_step > 0.0 ? particle->next_step : usual,
              LONGEST_ADAPTIVE_STEP / speed);
}

/* Tries one step from `here`, and moves it and the particle if the step is good. */
static int attempt_step(const siac_flow* flow, siac_particle* particle, siac_flow_sample* here,
                        siac_line* line) {
  const siac_streamline_options* options = flow->options;
  const double speed = siac_flow_in_elements(flow, here, here->velocity);
  particle->top_speed = fmax(particle->top_speed, speed);
  int end = reached_limit(options, particle, speed);
  if (end) {
    return end;
  }
  const double wanted = choose_step(options, particle, speed);
  /* The slack keeps rounding in the time from leaving a sliver of a last step. */
  const double remaining = options->maximum_time - particle->time;
  double step = wanted * (1 + 1e-6) < remaining ? wanted : remaining;
  siac_flow_sample next;
  double error = 0.0;
  end = siac_flow_step(flow, here, step, &next, &error);
  /* A walk goes no further than the neighbouring elements, which every process has. */
  while (end == SIAC_END_REGION && siac_flow_walks(flow)) {
    step /= 2;
    end = step * speed < SHORTEST_ADAPTIVE_STEP ? SIAC_END_WALL
                                                : siac_flow_step(flow, here, step, &next, &error);
  }
  const int crossing = !end && is_outside(flow, &next);
  end = crossing ? shorten_to_boundary(flow, here, &step, &next, &error) : end;
  if (end) {
    return end == SIAC_END_REGION && siac_flow_walks(flow) ? SIAC_END_WALL : end;
  }
  const double growth = fmax(0.2, fmin(4.0, 0.9 * pow(options->tolerance / error, 0.2)));
  if (error > options->tolerance && step * speed > SHORTEST_ADAPTIVE_STEP) {
    particle->next_step = step * growth;
    return 0;
  }
  particle->next_step = crossing ? wanted : fmax(step * growth, SHORTEST_ADAPTIVE_STEP / speed);
  particle->time = step == remaining ? options->maximum_time : particle->time + step;
  ++particle->steps;
  const int negligible = step * speed < SHORTEST_ADAPTIVE_STEP;
  end = arrive(flow, particle, &next, negligible, line);
  if (!end && siac_line_creeps(flow, particle, next.element_size, line->points, line->count)) {
    end = SIAC_END_STAGNATION;
  }
  *here = next;
  memcpy(here->point, particle->point, sizeof here->point);
  if (!end && siac_flow_walks(flow)) {
    return check_owner(flow, here, crossing);
  }
  return crossing && !end ? siac_flow_sample_at(flow, here) : end;
}

void siac_line_trace(siac_flow* flow, siac_particle* particle, int attempts, siac_line* line) {
  flow->sign = particle->backward ? -1.0 : 1.0;
  const int walks = siac_flow_walks(flow);
  const siac_grid* domain = flow->domain;
  for (int a = 0; walks && a < domain->dimension; ++a) {
    if (domain->periodic[a]) {
      siac_coordinate_into(domain->lower[a], domain->upper[a], 1, particle->point + a);
    }
  }
  int end =
      walks || siac_point_into_grid(flow->domain, particle->point) ? 0 : SIAC_END_SEED_OUTSIDE;
  siac_flow_sample here = {.point = {particle->point[0], particle->point[1], particle->point[2]},
                           .foothold.element = -1};
  end = end ? end : siac_flow_sample_at(flow, &here);
  if (walks && here.foothold.element < 0) {
    end = line->count == 0 ? SIAC_END_SEED_OUTSIDE : SIAC_END_WALL;
  } else if (walks) {
    memcpy(here.point, here.foothold.point, (size_t)flow->domain->dimension * sizeof *here.point);
    memcpy(particle->point, here.point, sizeof here.point);
  }
  if (end != SIAC_END_SEED_OUTSIDE && line->count == 0) {
    append(line, particle, 0);
  }
  for (; attempts > 0 && !end && !line->out_of_memory; --attempts) {
    end = attempt_step(flow, particle, &here, line);
  }
  particle->end = end;
}
