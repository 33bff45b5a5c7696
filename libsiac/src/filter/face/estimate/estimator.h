/* What one thread needs to filter an element. */
#ifndef SIAC_FACE_ESTIMATE_ESTIMATOR_H
#define SIAC_FACE_ESTIMATE_ESTIMATOR_H

#include "base/scope.h"
#include "filter/face/estimate/model_store.h"
#include "filter/face/mesh/gather.h"

/* The components of a vector are filtered together, and all others alone. */
enum { SIAC_GROUP_COMPONENTS = 3 };
/* The mean of the two sides, and two windows, each on the mesh's lines and off them. */
enum { SIAC_MOST_CANDIDATES = 5 };
/* A window at a wall reaches this many elements past its own. */
enum { SIAC_ROW_REACH = SIAC_WIDEST_WINDOW - 1, SIAC_ROW_SLOTS = 2 * SIAC_ROW_REACH + 1 };
/* Coordinates are smooth along a face, so two modes an axis show how the mesh bends. */
enum { SIAC_BEND_MODES = 2, SIAC_BEND_LINES = SIAC_BEND_MODES * SIAC_BEND_MODES };

/* At a node of a face: its place, three tangents and three duals. */
enum { SIAC_FRAME_NUMBERS = 21 };

/* The modes of an element's change, as a linear map of what one face asks for. */
typedef struct siac_closure {
  int count;
  double of_face[2][2][SIAC_FACE_MAX_COUNT]; /* [order of derivative][side][mode] */
  double of_modes[SIAC_FACE_MAX_COUNT][SIAC_FACE_MAX_COUNT];
} siac_closure;

/* What depends on no mesh and no data, and so is kept from step to step. */
typedef struct siac_face_tables {
  siac_tensor_kit kit;
  siac_closure closures[SIAC_FACE_MAX_DEGREE + 1]; /* by degree */
  siac_model_store models;
} siac_face_tables;

typedef struct siac_estimator {
  siac_face_tables* tables;
  const siac_tensor_kit* kit;
  const siac_face_mesh* mesh;
  const siac_polynomials* data;
  double noise; /* relative to the data */
  int out_of_memory;
  siac_window_models* spare;
  /* The components that are being filtered, and a power of two that brings them near 1. */
  int first_component;
  int components;
  double unit;
  /* How far the other components count in judging each one: 1 in a vector, and 0 for one that is so
   * small that it may be another quantity. */
  double shares[SIAC_GROUP_COMPONENTS];
  /* The rest is scratch. No tensor is larger than `room`, and no map. */
  int64_t room;
  double* tensor_scratch;
  double* row;
  double* window;
  double* jumps;
  double* traces;
  double* face_jumps;
  double* grams;
  double* gain;
  double* candidates;
  double* asked;
  double* frames;
  double* nodal;
  double* maps;
  double* points;
  siac_scope memory;
} siac_estimator;

/* A measure of each component, as it counts in judging one of them. */
static inline double siac_judged(const siac_estimator* estimator, const double* measures,
                                 int64_t stride, int component) {
  double sum = 0;
  for (int c = 0; c < estimator->components; ++c) {
    sum += (c == component ? 1 : estimator->shares[component]) * measures[c * stride];
  }
  return sum;
}

/* Allocates the scratch of an estimator that has its tables, its mesh and its data, for results of
 * `count` modes along an axis. Returns 0 if memory runs out; release it even so. */
int siac_estimator_allocate(siac_estimator* estimator, int count);
void siac_estimator_release(siac_estimator* estimator);

/* Maps a tensor along its first `dimension` axes, with the estimator's scratch. */
static inline void siac_estimator_map(const siac_estimator* estimator, const siac_tensor* tensor,
                                      siac_tensor_target target) {
  target.scratch = estimator->tensor_scratch;
  target.room = estimator->room;
  siac_tensor_apply(estimator->kit, tensor, &target);
}

#endif
