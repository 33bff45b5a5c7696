/* The step is a least-squares fit of how far G is out of bounds at the points, lengthened until
 * those misses are made good on average. No point comes first, so symmetric data stay symmetric,
 * and data that are constant along an axis stay so. */
#include "filter/separable/plan/reshape.h"

typedef double jet_plane[SIAC_MAX_MODES][SIAC_MAX_MODES];
typedef double jet_tensor[SIAC_MAX_MODES][SIAC_MAX_MODES][SIAC_MAX_MODES];

typedef struct reshaping {
  const siac_ratios* along[3];
  int dofs[3];
  siac_bounds room;
  jet_tensor jet;  /* less its value, in units of its reach */
  jet_tensor pull; /* in the orthonormal functions */
  double demand;   /* the weighted sum of the squared misses */
} reshaping;

/* Sets how far each point along x is out of bounds, and returns whether any is. */
static int find_misses(const reshaping* job, const double* line, double* misses) {
  const siac_point_matrix* x = &job->along[0]->at_points;
  int any = 0;
  memset(misses, 0, (size_t)x->points * sizeof *misses);
  for (int i = 0; i < job->dofs[0]; ++i) {
    for (int p = 0; p < x->points; ++p) {
      misses[p] += line[i] * x->entries[i][p];
    }
  }
  for (int p = 0; p < x->points; ++p) {
    misses[p] = siac_bounds_clamp(job->room, misses[p]) - misses[p];
    any |= misses[p] != 0;
  }
  return any;
}

/* Adds the pulls of a plane of points to `sums`, and returns their demand. */
static double pull_on_plane(const reshaping* job, jet_plane plane, jet_plane sums) {
  const siac_ratios* x = job->along[0];
  const siac_ratios* y = job->along[1];
  double demand = 0;
  for (int q = 0; q < y->at_points.points; ++q) {
    double line[SIAC_MAX_MODES] = {0};
    double misses[SIAC_MOST_GRID_POINTS];
    for (int j = 0; j < job->dofs[1]; ++j) {
      for (int i = 0; i < job->dofs[0]; ++i) {
        line[i] += y->at_points.entries[j][q] * plane[j][i];
      }
    }
    if (!find_misses(job, line, misses)) {
      continue;
    }
    double pulls[SIAC_MAX_MODES] = {0};
    for (int p = 0; p < x->at_points.points; ++p) {
      demand += misses[p] * misses[p] * x->weights[p] * y->weights[q];
      for (int i = 0; i < job->dofs[0]; ++i) {
        pulls[i] += misses[p] * x->pulls[p][i];
      }
    }
    for (int j = 0; j < job->dofs[1]; ++j) {
      for (int i = 0; i < job->dofs[0]; ++i) {
        sums[j][i] += y->pulls[q][j] * pulls[i];
      }
    }
  }
  return demand;
}

static void sum_pulls(reshaping* job) {
  const siac_ratios* z = job->along[2];
  for (int r = 0; r < z->at_points.points; ++r) {
    jet_plane plane;
    jet_plane sums;
    memset(plane, 0, (size_t)job->dofs[1] * sizeof *plane);
    memset(sums, 0, (size_t)job->dofs[1] * sizeof *sums);
    for (int k = 0; k < job->dofs[2]; ++k) {
      for (int j = 0; j < job->dofs[1]; ++j) {
        for (int i = 0; i < job->dofs[0]; ++i) {
          plane[j][i] += z->at_points.entries[k][r] * job->jet[k][j][i];
        }
      }
    }
    const double demand = pull_on_plane(job, plane, sums);
    job->demand += z->weights[r] * demand;
    for (int k = 0; demand > 0 && k < job->dofs[2]; ++k) {
      for (int j = 0; j < job->dofs[1]; ++j) {
        for (int i = 0; i < job->dofs[0]; ++i) {
          job->pull[k][j][i] += z->pulls[r][k] * sums[j][i];
        }
      }
    }
  }
}

/* Turns the pull into a jet, in place: each orthonormal function is made of the ratios up to its
 * own. */
static void pull_to_jet(reshaping* job, int axis) {
  const int next = (axis + 1) % 3;
  const int last = (axis + 2) % 3;
  for (int line = 0; line < job->dofs[next] * job->dofs[last]; ++line) {
    int at[3];
    at[next] = line % job->dofs[next];
    at[last] = line / job->dofs[next];
    for (int entry = 0; entry < job->dofs[axis]; ++entry) {
      double sum = 0;
      for (at[axis] = entry; at[axis] < job->dofs[axis]; ++at[axis]) {
        sum += job->along[axis]->orthonormal[at[axis]][entry] * job->pull[at[2]][at[1]][at[0]];
      }
      at[axis] = entry;
      job->pull[at[2]][at[1]][at[0]] = sum;
    }
  }
}

static double* entry_of(const siac_node_result* jet, int i, int j, int k) {
  return jet->dofs + i * jet->strides[0] + j * jet->strides[1] + k * jet->strides[2];
}

void siac_reshape_jet(const siac_reach* reach, const siac_node_result* jet, siac_bounds room,
                      double strength) {
  /* So that no square overflows or vanishes. */
  const double unit = fmax(siac_jet_radius(reach, jet), fmax(room.lowest, -room.highest));
  reshaping job;
  job.room = (siac_bounds){room.lowest / unit, room.highest / unit};
  job.demand = 0;
  for (int axis = 0; axis < 3; ++axis) {
    job.along[axis] = siac_ratios_of(reach, jet, axis);
    job.dofs[axis] = job.along[axis]->at_points.functions;
  }
  memset(job.jet, 0, (size_t)job.dofs[2] * sizeof *job.jet);
  memset(job.pull, 0, (size_t)job.dofs[2] * sizeof *job.pull);
  for (int k = 0; k < job.dofs[2]; ++k) {
    for (int j = 0; j < job.dofs[1]; ++j) {
      for (int i = j + k == 0; i < job.dofs[0]; ++i) {
        job.jet[k][j][i] = *entry_of(jet, i, j, k) / unit;
      }
    }
  }
  const int lines = job.dofs[1] * job.dofs[2];
  sum_pulls(&job);
  double square = 0;
  for (int line = 0; line < lines; ++line) {
    const double* pull = job.pull[line / job.dofs[1]][line % job.dofs[1]];
    for (int i = 0; i < job.dofs[0]; ++i) {
      square += pull[i] * pull[i];
    }
  }
  if (!(square > 0)) {
    return;
  }
  for (int axis = 0; axis < 3; ++axis) {
    pull_to_jet(&job, axis);
  }
  const double step = strength * unit * (job.demand / square);
  for (int line = 0; line < lines; ++line) {
    const int j = line % job.dofs[1];
    const int k = line / job.dofs[1];
    for (int i = 0; i < job.dofs[0]; ++i) {
      *entry_of(jet, i, j, k) += step * job.pull[k][j][i];
    }
  }
}
