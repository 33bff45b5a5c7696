/* Dividing a machine's cores and memory among the processes that run on it. */
#include "base/communicator.h"
#include "base/error.h"
#include "base/memory.h"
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

/* What a process wants of its machine, and what that comes to among the machine's others. */
typedef struct claim {
  siac_address address;
  uint64_t machine;
  double amount;
  siac_core_set cores; /* left off where they do not matter */
} claim;

/* The claims of some machines, each of `size` bytes. */
typedef struct claim_list {
  const void* items;
  int64_t count;
  size_t size;
} claim_list;

static claim claim_at(const claim_list* claims, int64_t index) {
  claim found = {0};
  memcpy(&found, (const char*)claims->items + (size_t)index * claims->size, claims->size);
  return found;
}

typedef double (*claim_judge)(const claim* own, const claim_list* claims);

static siac_status answer_claims(const siac_peers* peers, const claim_list* claims,
                                 claim_judge judge, double* amount, siac_error* error) {
  typedef struct answer {
    siac_address address;
    double amount;
  } answer;
  int64_t count = claims->count;
  answer* answers = siac_allocate_zeroed(count, sizeof *answers);
  if (!answers) {
    return SIAC_FAIL_MEMORY(error, "what is sent to other processes");
  }
  for (int64_t i = 0; i < count; ++i) {
    const claim asked = claim_at(claims, i);
    answers[i] = (answer){{peers->rank, asked.address.from}, judge(&asked, claims)};
  }
  void* arrived = NULL;
  const siac_status status = siac_post(peers, answers, &count, sizeof *answers, &arrived, error);
  *amount = status == SIAC_OK ? ((const answer*)arrived)->amount : 0;
  free(arrived);
  free(answers);
  return status;
}

/* Sets a claim's amount. A machine's claims go to one rank, which its name picks; or, without the
 * peers' `pass`, all go to all. `alone` may be null. */
static siac_status settle(const siac_peers* peers, claim* own, size_t size, claim_judge judge,
                          int* alone, siac_error* error) {
  own->machine = machine_id();
  if (!siac_can_pass(peers)) {
    siac_gathered all;
    SIAC_TRY(siac_all_gather(peers, own, 1, size, &all, error));
    own->amount = judge(own, &(claim_list){all.items, all.count, size});
    if (alone) {
      *alone = all.count == 1;
    }
    return SIAC_OK;
  }
  own->address = (siac_address){peers->rank, (int32_t)(own->machine % (uint64_t)peers->count)};
  int64_t count = 1;
  void* arrived = NULL;
  siac_status status = siac_post(peers, own, &count, size, &arrived, error);
  if (status == SIAC_OK) {
    status = answer_claims(peers, &(claim_list){arrived, count, size}, judge, &own->amount, error);
  }
  free(arrived);
  return status;
}

static double share_of_cores(const claim* own, const claim_list* claims) {
  double due = 1e-6; /* so that thirds add up */
  for (int core = 0; core < SIAC_MOST_CORES; ++core) {
    int users = 0;
    for (int64_t i = 0; i < claims->count && siac_holds_core(&own->cores, core); ++i) {
      const claim* other = (const claim*)claims->items + i;
      users += other->machine == own->machine && siac_holds_core(&other->cores, core);
    }
    due += users > 0 ? 1.0 / users : 0.0;
  }
  return due;
}

static siac_status count_threads(const siac_peers* peers, int* threads, siac_error* error) {
  if (!threads) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The result is null. Give it an address.");
  }
  claim own = {.cores = siac_allowed_cores()};
  int alone = 0;
  SIAC_TRY(settle(peers, &own, sizeof own, share_of_cores, &alone, error));
  const char* chosen = getenv("OMP_NUM_THREADS");
  *threads = alone || (chosen && *chosen) ? 0 : (int)fmax(1, own.amount);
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

static double sum_on_machine(const claim* own, const claim_list* claims) {
  double total = 0.0;
  for (int64_t i = 0; i < claims->count; ++i) {
    const claim other = claim_at(claims, i);
    total += other.machine == own->machine ? other.amount : 0.0;
  }
  return total;
}

static siac_status check_memory(const siac_peers* peers, double bytes, const char* what,
                                const char* remedy, siac_error* error) {
  if (!what || !remedy || !(bytes >= 0)) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT,
                     "A text is null, or the bytes are negative. Give both texts and a size.");
  }
  claim own = {.amount = bytes};
  SIAC_TRY(settle(peers, &own, offsetof(claim, cores), sum_on_machine, NULL, error));
  const double total = own.amount;
  if (total >= TOO_SMALL_TO_CHECK) {
    SIAC_TRY(check_fit(total, siac_free_on_machine(), total > bytes, what, remedy, error));
    SIAC_TRY(check_fit(bytes, siac_free_for_process(), 0, what, remedy, error));
  }
  /* What one process goes on to use must not count against another that is still checking. */
  return siac_all_reduce(peers, &bytes, sizeof bytes, siac_add_numbers, error);
}

siac_status siac_peers_require_memory(const siac_peers* peers, double bytes, const char* what,
                                      const char* remedy, siac_error* error) {
  siac_vote vote;
  SIAC_TRY(siac_vote_open(&vote, peers, error));
  return siac_vote_close(&vote, check_memory(&vote.peers, bytes, what, remedy, error), error);
}
