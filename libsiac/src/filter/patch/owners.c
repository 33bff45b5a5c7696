#include "filter/patch/owners.h"

#include "base/collectives.h"
#include "mesh/location.h"
#include "mesh/periodic.h"

#include <math.h>

typedef struct owner_question {
  double point[3];
  int64_t index;
  int asker;
  int owner;
} owner_question;

static void place_point(const siac_unstructured* mesh, const double* given, double point[3]) {
  siac_complete_point(mesh, given, point);
  siac_wrap_point(mesh, point);
}

/* Lists the ranks that may hold some of the points, and ends the list with -1. */
static void list_candidates(const siac_call* call, const siac_unstructured* mesh, int64_t count,
                            const double* points, int* candidates) {
  siac_bounding_box all = siac_bounding_box_empty();
  for (int64_t i = 0; i < count; ++i) {
    double point[3];
    place_point(mesh, points + 3 * i, point);
    for (int axis = 0; axis < 3; ++axis) {
      all.lower[axis] = fmin(all.lower[axis], point[axis]);
      all.upper[axis] = fmax(all.upper[axis], point[axis]);
    }
  }
  for (int rank = 0; rank < call->peers.count; ++rank) {
    *candidates = rank;
    candidates += siac_bounding_box_meet(&all, mesh->rank_boxes + rank);
  }
  *candidates = -1;
}

/* Counts the questions and, unless `questions` is null, lists them with the ranks to ask. */
static int64_t list_questions(const siac_call* call, const siac_unstructured* mesh, int64_t count,
                              const double* points, const int* candidates,
                              owner_question* questions, int* ranks) {
  int64_t listed = 0;
  for (int64_t i = 0; i < count; ++i) {
    owner_question question = {.index = i, .asker = call->peers.rank};
    place_point(mesh, points + 3 * i, question.point);
    const siac_bounding_box at = siac_bounding_box_around(question.point, 0);
    for (const int* rank = candidates; *rank >= 0; ++rank) {
      const int near = siac_bounding_box_meet(&at, mesh->rank_boxes + *rank);
      if (near && questions) {
        questions[listed] = question;
        ranks[listed] = *rank;
      }
      listed += near;
    }
  }
  return listed;
}

siac_status siac_ask_for_owners(siac_call* call, const siac_dg_data* data, int64_t count,
                                const double* points, int* owners) {
  siac_unstructured* mesh = data->mesh;
  int* candidates = NULL;
  SIAC_SCRATCH(call, candidates, call->peers.count + 1);
  list_candidates(call, mesh, count, points, candidates);
  const int64_t listed = list_questions(call, mesh, count, points, candidates, NULL, NULL);
  owner_question* questions = NULL;
  int* ranks = NULL;
  SIAC_SCRATCH(call, questions, listed);
  SIAC_SCRATCH(call, ranks, listed);
  list_questions(call, mesh, count, points, candidates, questions, ranks);
  siac_scope_free(&call->scratch, candidates);
  siac_received asked;
  SIAC_TRY(siac_route(call, questions, listed, sizeof *questions, ranks, &asked));
  siac_scope_free(&call->scratch, questions);
  siac_scope_free(&call->scratch, ranks);
  SIAC_TRY(siac_location_prepare(mesh, call->error));
  SIAC_SCRATCH(call, ranks, asked.count);
  questions = asked.items;
  siac_location at = {.element = -1};
  for (int64_t i = 0; i < asked.count; ++i) {
    const int owned = siac_find_element(mesh, questions[i].point, &at) && at.element < mesh->owned;
    questions[i].owner = call->peers.rank;
    ranks[i] = owned ? questions[i].asker : -1;
  }
  siac_received claims;
  SIAC_TRY(siac_route(call, questions, asked.count, sizeof *questions, ranks, &claims));
  for (int64_t i = 0; i < count; ++i) {
    owners[i] = -1;
  }
  for (int64_t i = claims.count - 1; i >= 0; --i) {
    const owner_question* claim = (const owner_question*)claims.items + i;
    owners[claim->index] = claim->owner;
  }
  siac_scope_free(&call->scratch, claims.items);
  siac_scope_free(&call->scratch, ranks);
  siac_scope_free(&call->scratch, questions);
  return SIAC_OK;
}
