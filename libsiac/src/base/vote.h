/* Makes peers fail together, whatever operations their caller gave.
 *
 * Before each operation, and at the end of a call, the processes vote. One that has failed goes
 * straight to its last vote, which meets the others' next, wherever they are. So code between the
 * votes may return at any failure. */
#ifndef SIAC_BASE_VOTE_H
#define SIAC_BASE_VOTE_H

#include "siac/peers.h"

/* It must not move between its opening and its closing. */
typedef struct siac_vote {
  siac_peers peers; /* to communicate through: the caller's, with a vote before each operation */
  /* Private to vote.c. */
  siac_peers given;  /* without functions if there is nothing to do */
  siac_error reason; /* once its status is set, every process knows of the failure */
} siac_vote;

/* Peers that vote already are taken as they are, and closing then does nothing. */
siac_status siac_vote_open(siac_vote* vote, const siac_peers* given, siac_error* error);

/* Passes the status on, unless another process has failed. */
siac_status siac_vote_close(siac_vote* vote, siac_status status, siac_error* error);

#endif
