/* Processes that each hold a part of one dataset, and make the same calls in the same order. The
 * library knows no MPI: the caller supplies the two operations that it needs, and a third for
 * speed.
 *
 * The processes fail together. If a call that they all make fails on one, it ends on the others
 * with SIAC_ERROR_ABORTED and a message that gives the cause. For what a process does alone between
 * such calls, there is siac_peers_agree().
 *
 * An operation returns 0, or else non-zero on every process that is waiting in it. The call then
 * ends with SIAC_ERROR_ABORTED, and communicates no more. */
#ifndef SIAC_PEERS_H
#define SIAC_PEERS_H

#include "siac/status.h"

#include <stddef.h>
#include <string.h>

SIAC_BEGIN_DECLARATIONS

/* An all-gather, as MPI_Allgatherv. Sets `all` to every process's bytes, one after another in the
 * order of their ranks, and `total` to their number. They must be aligned as by malloc(), and last
 * until the next call. Any size may be 0. */
typedef int (*siac_share_function)(const void* mine, size_t size, const void** all, size_t* total,
                                   void* context);

/* An all-to-all, as MPI_Alltoallv. Sends sent_sizes[r] bytes to rank r and receives
 * received_sizes[r] from it. Both buffers hold their parts one after another in the order of the
 * ranks. */
typedef int (*siac_exchange_function)(const void* sent, const size_t* sent_sizes, void* received,
                                      const size_t* received_sizes, void* context);

/* As MPI_Sendrecv: sends `size` bytes to rank `to`, and receives a message of `room` bytes at most
 * from rank `from`. Either may be empty. The two ranks may be the same, but are not the caller's.
 */
typedef int (*siac_pass_function)(const void* sent, size_t size, int to, void* received,
                                  size_t room, int from, void* context);

/* Wherever a function takes this struct, null means a process that is alone. */
typedef struct siac_peers {
  size_t struct_size;
  siac_share_function share; /* null: alone */
  void* context;
  /* Only a siac_dataset needs these, and siac_peers_agree() the count. */
  siac_exchange_function exchange;
  int rank; /* from 0 to count - 1 */
  int count;
  /* Null, or given on every process, with the rank and the count. Without it, what the processes do
   * together costs each in proportion to their number; with it, to the logarithm of that. */
  siac_pass_function pass;
} siac_peers;

static inline siac_peers siac_peers_defaults(void) {
  siac_peers peers;
  memset(&peers, 0, sizeof peers);
  peers.struct_size = sizeof peers;
  peers.count = 1;
  return peers;
}

/* Ends a stretch of work in which a process may fail alone, as in adding its pieces. Each process
 * calls it once: as soon as anything fails, or else at the end. A call that the others are making
 * together meanwhile is aborted. If any has failed, all get the status and the message of the
 * lowest rank that was not merely aborted. Otherwise each gets its own status back.
 *
 * @param[in] peers may be null
 * @param[in] status of this process's work; if it is a failure, `error` must hold its message */
SIAC_API siac_status siac_peers_agree(const siac_peers* peers, siac_status status,
                                      siac_error* error);

/* Finds how many threads are this process's due, by splitting each core among the processes that
 * may run on it. All the peers call it together.
 *
 * @param[in] peers may be null
 * @param[out] threads as siac_execution takes them: 0, for OpenMP's choice, if the process is alone
 *   or OMP_NUM_THREADS is set */
SIAC_API siac_status siac_peers_threads(const siac_peers* peers, int* threads, siac_error* error);

/* Fails with SIAC_ERROR_MEMORY unless what the processes of a machine are about to allocate fits
 * in its free memory, and under the limits of each process and its control group. Linux grants any
 * allocation and kills the process later, so trying it is no test. All the peers call it together.
 *
 * @param[in] peers may be null
 * @param[in] bytes this process's
 * @param[in] what needs the memory; it starts the message
 * @param[in] remedy ends the message */
SIAC_API siac_status siac_peers_require_memory(const siac_peers* peers, double bytes,
                                               const char* what, const char* remedy,
                                               siac_error* error);

SIAC_END_DECLARATIONS

#endif
