#include "filter/patch/owners.h"

#include "base/collectives.h"
#include "mesh/location.h"
#include "mesh/periodic.h"

typedef struct owner_question {
  double point[3];
  int64_t index;
  int asker;
  int owner;
} owner_question;

/* Counts the questions and, unless `questions` is null, lists them with the ranks to ask. */
static int64_t list_questions(const siac_call* call, const siac_unstructured* mesh, int64_t count,
                              const double* points, owner_question* questions, int* ranks) {
  int64_t listed = 0;
  for (int64_t i = 0; i < count; ++i) {
    owner_question question = {.index = i, .asker = call->peers.rank};
    siac_complete_point(mesh, points + 3 * i, question.point);
    siac_wrap_point(mesh, question.point);
    const siac_bounding_box at = siac_bounding_box_around(question.point, 0);
    for (int rank = 0; rank < call->peers.count; ++rank) {
      const int near = siac_bounding_box_meet(&at, mesh->rank_boxes + rank);
      if (near && questions) {
        questions[listed] = question;
        ranks[listed] = rank;
      }
      listed += near;
    }
  }
  return listed;
}

siac_status siac_ask_for_owners(siac_call* call, const siac_dg_data* data, int64_t count,
                                const double* points, int* owners) {
  siac_unstructured* mesh = data->mesh;
  const int64_t listed = list_questions(call, mesh, count, points, NULL, NULL);
  owner_question* questions = NULL;
  int* ranks = NULL;
  SIAC_SCRATCH(call, questions, listed);
  SIAC_SCRATCH(call, ranks, listed);
  list_questions(call, mesh, count, points, questions, ranks);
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
