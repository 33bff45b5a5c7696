/* Dividing a machine's cores and memory among the processes that run on it. */
#define _GNU_SOURCE /* sched_getaffinity */

#include "base/communicator.h"
#include "base/error.h"
#include "base/vote.h"

#include <math.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

enum { MOST_CORES = 1024, LONGEST_PATH = 4096 };
static const double TOO_SMALL_TO_CHECK = 16e6; /* bytes */

/* The FNV-1a hash of the host's name. */
static uint64_t machine_id(void) {
  char name[256] = {0};
  (void)gethostname(name, sizeof name - 1);
  uint64_t hash = 0xCBF29CE484222325U;
  for (const char* letter = name; *letter; ++letter) {
    hash = (hash ^ (unsigned char)*letter) * 0x100000001B3U;
  }
  return hash;
}

typedef struct core_set {
  uint64_t machine;
  uint8_t bits[MOST_CORES / 8];
} core_set;

static int holds_core(const core_set* set, int core) {
  return set->bits[core / 8] >> core % 8 & 1;
}

static core_set allowed_cores(void) {
  core_set set = {.machine = machine_id()};
  const long online = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef __linux__
  cpu_set_t mask;
  const int masked = sched_getaffinity(0, sizeof mask, &mask) == 0;
#endif
  for (int core = 0; core < MOST_CORES; ++core) {
    int allowed = core < online;
#ifdef __linux__
    allowed = masked ? CPU_ISSET(core, &mask) != 0 : allowed;
#endif
    set.bits[core / 8] |= (uint8_t)(allowed << core % 8);
  }
  return set;
}

static siac_status count_threads(const siac_peers* peers, int* threads, siac_error* error) {
  if (!threads) {
    return SIAC_FAIL(error, SIAC_ERROR_ARGUMENT, "The result is null. Give it an address.");
  }
  siac_gathered gathered;
  const core_set mine = allowed_cores();
  SIAC_TRY(siac_all_gather(peers, &mine, 1, sizeof mine, &gathered, error));
  const core_set* all = gathered.items;
  double due = 1e-6; /* so that thirds add up */
  for (int core = 0; core < MOST_CORES; ++core) {
    int users = 0;
    for (int64_t rank = 0; rank < gathered.count && holds_core(&mine, core); ++rank) {
      users += all[rank].machine == mine.machine && holds_core(&all[rank], core);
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

/* What follows `key` on the first line of a file that starts with it; null if none does. */
static char* read_entry(const char* path, const char* key, char line[LONGEST_PATH]) {
  FILE* file = fopen(path, "r");
  char* entry = NULL;
  while (file && !entry && fgets(line, LONGEST_PATH, file)) {
    line[strcspn(line, "\n")] = '\0';
    entry = strncmp(line, key, strlen(key)) == 0 ? line + strlen(key) : NULL;
  }
  if (file) {
    (void)fclose(file);
  }
  return entry;
}

static double read_number(const char* path, const char* key, double otherwise) {
  char line[LONGEST_PATH];
  const char* entry = read_entry(path, key, line);
  char* end = NULL;
  const double number = entry ? strtod(entry, &end) : 0.0;
  return entry && end != entry ? number : otherwise;
}

static double group_number(const char* group, const char* file, const char* key, double otherwise) {
  char path[LONGEST_PATH + 32];
  (void)snprintf(path, sizeof path, "/sys/fs/cgroup%s/memory.%s", group, file);
  return read_number(path, key, otherwise);
}

/* Batch schedulers and containers set their limits through version 2 control groups. */
static double free_on_machine(void) {
  double bytes = 1024 * read_number("/proc/meminfo", "MemAvailable:", INFINITY);
  char line[LONGEST_PATH];
  char* group = read_entry("/proc/self/cgroup", "0::", line);
  for (char* end = group ? strchr(group, '\0') : NULL; end; end = strrchr(group, '/')) {
    *end = '\0';
    bytes = fmin(bytes, group_number(group, "max", "", INFINITY) -
                            group_number(group, "stat", "anon ", 0));
  }
  return bytes;
}

static double free_under_limit(int resource, const char* usage) {
  struct rlimit limit;
  return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY
             ? (double)limit.rlim_cur - 1024 * read_number("/proc/self/status", usage, 0)
             : INFINITY;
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
    const double own_limit =
        fmin(free_under_limit(RLIMIT_AS, "VmSize:"), free_under_limit(RLIMIT_DATA, "VmData:"));
    SIAC_TRY(check_fit(total, free_on_machine(), total > bytes, what, remedy, error));
    SIAC_TRY(check_fit(bytes, own_limit, 0, what, remedy, error));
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
