/* What one call on a dataset carries along: threads and progress, peers, scratch memory, the
 * messages for the user, and the error. */
#ifndef SIAC_BASE_CALL_H
#define SIAC_BASE_CALL_H

#include "base/error.h"
#include "base/parallel.h"
#include "base/scope.h"
#include "base/vote.h"
#include "siac/message.h"
#include "siac/peers.h"

typedef struct siac_messages {
  siac_message* list;
  int count;
  siac_scope memory;
} siac_messages;

typedef struct siac_call {
  siac_peers peers; /* adopted, and voting */
  siac_scope scratch;
  siac_messages* messages;
  siac_error* error;
  siac_execution quiet; /* without progress, for passes whose number is not known */
  /* Private to call.c. */
  siac_vote vote;
  siac_execution whole;
  siac_execution in_phase;
  siac_progress_part phase;
  int step;
  int steps;
  int lost_text;
} siac_call;

/* End a call even if it failed to begin. Ending passes the status on, unless a text was lost. */
siac_status siac_call_begin(siac_call* call, const siac_peers* peers,
                            const siac_execution* execution, siac_messages* messages,
                            siac_error* error);
siac_status siac_call_end(siac_call* call, siac_status status);
/* Ends a call that all the peers make, and fails on all if it has on any. */
siac_status siac_call_end_together(siac_call* call, siac_status status);

/* Progress is counted in equal steps, of which a call has one until it is told otherwise. A phase
 * is a part of the current step; its execution holds until the next phase. */
void siac_call_step(siac_call* call, int step, int steps);
const siac_execution* siac_call_phase(siac_call* call, double from, double to);

/* Sets a pointer to `count` zeroed items of scratch, or returns from the calling function. */
#define SIAC_SCRATCH(call, pointer, count)                                                         \
  do {                                                                                             \
    (pointer) = siac_scope_allocate(&(call)->scratch, (count), sizeof(__typeof__(*(pointer))));    \
    if (!(pointer)) {                                                                              \
      return SIAC_FAIL_MEMORY((call)->error, "the dataset");                                       \
    }                                                                                              \
  } while (0)

/* Texts are scratch. If memory runs out they are empty, and the call fails when it ends. */
SIAC_PRINTS(2, 3) const char* siac_text(siac_call* call, const char* format, ...);
/* Gives 'a', 'b' and 'c'. */
const char* siac_quoted_list(siac_call* call, const char* const* names, int count);

/* Adds a message, unless the list has the same one. */
SIAC_PRINTS(4, 5)
void siac_say(siac_call* call, siac_severity severity, siac_message_code code, const char* format,
              ...);
#define SIAC_WARN(call, ...) siac_say((call), SIAC_SEVERITY_WARNING, __VA_ARGS__)
#define SIAC_HINT(call, ...) siac_say((call), SIAC_SEVERITY_HINT, __VA_ARGS__)

void siac_messages_clear(siac_messages* messages);

#endif
