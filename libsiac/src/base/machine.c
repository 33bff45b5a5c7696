/* Dividing a machine's cores and memory among the processes that run on it. */
#include "base/communicator.h"
#include "base/error.h"
#include "base/system.h"
#include "base/vote.h"

#include <math.h>
#include <stdlib.h>

static const double TOO_SMALL_TO_CHECK = 16e6; /* bytes */

/* The FNV-1a hash of the host's name. */
static uint64_t machine_id(void) {
  char name[SIAC_LONGEST_HOST_NAME] = {0};
  siac_host_name(name);
  uint64_t hash = 0xCBF29CE484222325U;
  for (const char* letter = name; *letter; ++letter) {
    hash = (hash ^ (unsigned char)*letter) * 0x100000001B3U;
  }
  return hash;
}

typedef struct claim {
  uint64_t machine;
  siac_core_set cores;
} claim;

static siac_status count_threads(const siac_peers* peers, int* threads, siac_error* error) {
  if (!threads) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The result is null. Give it an address.");
  }
  siac_gathered gathered;
  const claim mine = {machine_id(), siac_allowed_cores()};
  SIAC_TRY(siac_all_gather(peers, &mine, 1, sizeof mine, &gathered, error));
  const claim* all = gathered.items;
  double due = 1e-6; /* so that thirds add up */
  for (int core = 0; core < SIAC_MOST_CORES; ++core) {
    int users = 0;
    for (int64_t rank = 0; rank < gathered.count && siac_holds_core(&mine.cores, core); ++rank) {
      users += all[rank].machine == mine.machine && siac_holds_core(&all[rank].cores, core);
    }
    due += users > 0 ? 1.0 / users : 0.0;
  }
  const char* chosen = getenv("OMP_NUM_THREADS");
  *threads = gathered.count == 1 || (chosen && *chosen) ? 0 : (int)fmax(1, due);
  return SIAC_OK;
}

siac_status siac_peers_threads(const siac_peers* peers, int* threads, siac_error* error) {
  siac_vote vote;
  SIAC_TRY(siac_vote_open(&vote, peers, error));
  return siac_vote_close(&vote, count_threads(&vote.peers, threads, error), error);
}

static siac_status check_fit(double needed, double available, int together, const char* what,
                             const char* remedy, siac_error* error) {
  available = fmax(available, 0.0);
  return needed <= available
             ? SIAC_OK
             : SIAC_FAIL(error, SIAC_ERROR_MEMORY,
                         "%s needs %.*f GB of memory%s, and %.*f GB is free. %s.", what,
                         needed < 1e10 ? 2 : 0, needed / 1e9, together ? " on one machine" : "",
                         available < 1e10 ? 2 : 0, available / 1e9, remedy);
}

static siac_status check_memory(const siac_peers* peers, double bytes, const char* what,
                                const char* remedy, siac_error* error) {
  if (!what || !remedy || !(bytes >= 0)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "A text is null, or the bytes are negative. Give both texts and a size.");
  }
  typedef struct demand {
    uint64_t machine;
    double bytes;
  } demand;
  const demand mine = {machine_id(), bytes};
  siac_gathered gathered;
  SIAC_TRY(siac_all_gather(peers, &mine, 1, sizeof mine, &gathered, error));
  const demand* all = gathered.items;
  double total = 0.0;
  for (int64_t rank = 0; rank < gathered.count; ++rank) {
    total += all[rank].machine == mine.machine ? all[rank].bytes : 0.0;
  }
  if (total >= TOO_SMALL_TO_CHECK) {
    SIAC_TRY(check_fit(total, siac_free_on_machine(), total > bytes, what, remedy, error));
    SIAC_TRY(check_fit(bytes, siac_free_for_process(), 0, what, remedy, error));
  }
  /* What one process goes on to use must not count against another that is still checking. */
  return siac_all_gather(peers, &mine, 1, sizeof mine, &gathered, error);
}

siac_status siac_peers_require_memory(const siac_peers* peers, double bytes, const char* what,
                                      const char* remedy, siac_error* error) {
  siac_vote vote;
  SIAC_TRY(siac_vote_open(&vote, peers, error));
  return siac_vote_close(&vote, check_memory(&vote.peers, bytes, what, remedy, error), error);
}
