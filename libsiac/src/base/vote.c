#include "base/vote.h"

#include "base/communicator.h"
#include "base/error.h"

typedef struct vote_slip {
  int64_t failed;
  int64_t waiting; /* in siac_peers_agree() */
} vote_slip;

typedef struct vote_count {
  vote_slip slips;  /* their sum */
  siac_error cause; /* the lowest rank's; aborted and without a message if none has one */
} vote_count;

static int is_failure(siac_status status) {
  return status != SIAC_OK && status != SIAC_WARNING;
}

static void keep_first_cause(void* lower, const void* higher, size_t size) {
  if (((const siac_error*)lower)->status == SIAC_ERROR_ABORTED) {
    memcpy(lower, higher, size);
  }
}

/* Combines a slip or an error with the others', through the caller's own functions. A process that
 * has nothing to say is left out of an all-gather, so the usual vote moves no data. */
static int count_votes(const siac_peers* peers, void* value, size_t size, int says,
                       siac_combiner combine) {
  union {
    vote_slip slip;
    siac_error cause;
  } spare;
  if (siac_can_pass(peers)) {
    return siac_reduce_in_rounds(peers, value, &spare, size, combine);
  }
  siac_gathered cast;
  if (siac_all_gather(peers, value, says, size, &cast, NULL) != SIAC_OK) {
    return 1;
  }
  memmove(value, cast.count > 0 ? cast.items : value, size);
  for (int64_t i = 1; i < cast.count; ++i) {
    combine(value, (const char*)cast.items + (size_t)i * size, size);
  }
  return 0;
}

/* Returns non-zero if the caller's operation fails. */
static int take_vote(const siac_peers* peers, siac_status status, const siac_error* error,
                     int waits, vote_count* result) {
  const int failed = is_failure(status);
  *result = (vote_count){{failed, waits}, {.status = SIAC_ERROR_ABORTED}};
  if (count_votes(peers, &result->slips, sizeof result->slips, failed || waits, siac_add_counts)) {
    return 1;
  }
  /* An abort is no cause: the progress callback asked for it, or it follows from another failure.
   */
  const int has_cause = failed && status != SIAC_ERROR_ABORTED;
  if (has_cause) {
    siac_error_set(&result->cause, status, "%.*s", (int)sizeof result->cause.message - 1,
                   error ? error->message : "");
  }
  return result->slips.failed > 0 &&
         count_votes(peers, &result->cause, sizeof result->cause, has_cause, keep_first_cause);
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
  if (take_vote(&vote->given, status, error, 0, &result) || result.slips.failed > 0) {
    return give_up(vote, result.cause.message);
  }
  return result.slips.waiting > 0 &&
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

static int vote_or_pass(const void* sent, size_t size, int to, void* received, size_t room,
                        int from, void* context) {
  siac_vote* vote = context;
  const siac_peers* given = &vote->given;
  return to == SIAC_ALL_RANKS ? objects(vote, SIAC_OK, NULL)
                              : given->pass(sent, size, to, received, room, from, given->context) &&
                                    give_up(vote, "");
}

siac_status siac_vote_open(siac_vote* vote, const siac_peers* given, siac_error* error) {
  *vote = (siac_vote){0};
  SIAC_TRY(siac_peers_adopt(&vote->peers, given, error));
  if (vote->peers.share && vote->peers.share != vote_and_share) {
    vote->given = vote->peers;
    vote->peers.share = vote_and_share;
    vote->peers.exchange = vote->given.exchange ? vote_and_exchange : NULL;
    vote->peers.pass = vote->given.pass ? vote_or_pass : NULL;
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
    if (take_vote(&adopted, status, error, 1, &result)) {
      return is_failure(status) ? status
                                : SIAC_FAIL(error, SIAC_ERROR_ABORTED, "Another process failed.");
    }
  } while (result.slips.waiting < adopted.count);
  if (result.slips.failed == 0) {
    return status;
  }
  const siac_error* cause = &result.cause;
  const char* otherwise = cause->status == SIAC_ERROR_ABORTED
                              ? "The computation was aborted."
                              : "A process failed without a message.";
  return SIAC_FAIL(error, cause->status, "%s", *cause->message ? cause->message : otherwise);
}
