#include "base/vote.h"

#include "base/communicator.h"
#include "base/error.h"

/* A process that is well and within a call casts none, so the usual vote moves no data. */
typedef struct vote_slip {
  int32_t failed;
  int32_t waits; /* in siac_peers_agree() */
} vote_slip;

typedef struct vote_count {
  int64_t failed;
  int64_t waiting;
  siac_error cause; /* the lowest rank's; aborted and without a message if none has one */
} vote_count;

static int is_failure(siac_status status) {
  return status != SIAC_OK && status != SIAC_WARNING;
}

/* An abort is no cause: the progress callback asked for it, or it follows from another failure. */
static siac_status learn_cause(const siac_peers* peers, siac_status status, const siac_error* error,
                               siac_error* cause) {
  const int has_cause = is_failure(status) && status != SIAC_ERROR_ABORTED;
  siac_error own = {0};
  siac_gathered causes;
  siac_error_set(&own, status, "%.*s", (int)sizeof own.message - 1,
                 has_cause && error ? error->message : "");
  SIAC_TRY(siac_all_gather(peers, &own, has_cause, sizeof own, &causes, NULL));
  if (causes.count > 0) {
    *cause = *(const siac_error*)causes.items;
  }
  return SIAC_OK;
}

/* Fails if the caller's all-gather does. */
static siac_status take_vote(const siac_peers* peers, siac_status status, const siac_error* error,
                             int waits, vote_count* result) {
  const vote_slip own = {is_failure(status), waits};
  siac_gathered cast;
  *result = (vote_count){.cause.status = SIAC_ERROR_ABORTED};
  SIAC_TRY(siac_all_gather(peers, &own, own.failed || waits, sizeof own, &cast, NULL));
  const vote_slip* slips = cast.items;
  for (int64_t i = 0; i < cast.count; ++i) {
    result->failed += slips[i].failed;
    result->waiting += slips[i].waits;
  }
  return result->failed > 0 ? learn_cause(peers, status, error, &result->cause) : SIAC_OK;
}

static int give_up(siac_vote* vote, const char* cause) {
  siac_error_set(&vote->reason, SIAC_ERROR_ABORTED, "Another process failed.%s%s",
                 *cause ? " " : "", cause);
  return 1;
}

/* Returns non-zero if the call must end. */
static int objects(siac_vote* vote, siac_status status, const siac_error* error) {
  vote_count result;
  if (vote->reason.status != SIAC_OK) {
    return 1;
  }
  if (take_vote(&vote->given, status, error, 0, &result) != SIAC_OK || result.failed > 0) {
    return give_up(vote, result.cause.message);
  }
  return result.waiting > 0 &&
         give_up(vote, "It left this call out. Make the same calls on every process.");
}

static int vote_and_share(const void* mine, size_t size, const void** all, size_t* total,
                          void* context) {
  siac_vote* vote = context;
  const siac_peers* given = &vote->given;
  return objects(vote, SIAC_OK, NULL) ||
         (given->share(mine, size, all, total, given->context) && give_up(vote, ""));
}

static int vote_and_exchange(const void* sent, const size_t* sent_sizes, void* received,
                             const size_t* received_sizes, void* context) {
  siac_vote* vote = context;
  const siac_peers* given = &vote->given;
  return objects(vote, SIAC_OK, NULL) ||
         (given->exchange(sent, sent_sizes, received, received_sizes, given->context) &&
          give_up(vote, ""));
}

siac_status siac_vote_open(siac_vote* vote, const siac_peers* given, siac_error* error) {
  *vote = (siac_vote){0};
  SIAC_TRY(siac_peers_adopt(&vote->peers, given, error));
  if (vote->peers.share && vote->peers.share != vote_and_share) {
    vote->given = vote->peers;
    vote->peers.share = vote_and_share;
    vote->peers.exchange = vote->given.exchange ? vote_and_exchange : NULL;
    vote->peers.context = vote;
  }
  return SIAC_OK;
}

siac_status siac_vote_close(siac_vote* vote, siac_status status, siac_error* error) {
  const int is_own = is_failure(status) && vote->reason.status == SIAC_OK;
  return vote->given.share && objects(vote, status, error) && !is_own
             ? SIAC_FAIL(error, SIAC_ERROR_ABORTED, "%s", vote->reason.message)
             : status;
}

siac_status siac_peers_agree(const siac_peers* peers, siac_status status, siac_error* error) {
  siac_peers adopted;
  SIAC_TRY(siac_peers_adopt(&adopted, peers, error));
  if (!adopted.share) {
    return status;
  }
  /* The first vote may meet others within a call. It ends that call, and they then come here. */
  vote_count result;
  do {
    if (take_vote(&adopted, status, error, 1, &result) != SIAC_OK) {
      return is_failure(status) ? status
                                : SIAC_FAIL(error, SIAC_ERROR_ABORTED, "Another process failed.");
    }
  } while (result.waiting < adopted.count);
  if (result.failed == 0) {
    return status;
  }
  const siac_error* cause = &result.cause;
  const char* otherwise = cause->status == SIAC_ERROR_ABORTED
                              ? "The computation was aborted."
                              : "A process failed without a message.";
  return SIAC_FAIL(error, cause->status, "%s", *cause->message ? cause->message : otherwise);
}
