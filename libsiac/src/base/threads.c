#include "base/threads.h"

#include "base/integers.h"
#include "base/system.h"

#include <fenv.h>
#include <limits.h>
#include <pthread.h>
#include <stdlib.h>

#ifdef _OPENMP
#include <omp.h>

/* GCC's OpenMP keeps its threads between loops. The child of a fork has none of them, and would
 * wait for them for ever. So they are dismissed just before, and each process starts its own when
 * it next needs them. LLVM's OpenMP, whose header has this macro, sees to that itself. */
#if !defined(KMP_VERSION_MAJOR) && !defined(_WIN32)
static void dismiss_threads(void) {
  (void)omp_pause_resource_all(omp_pause_soft);
}

__attribute__((constructor)) static void prepare_for_forks(void) {
  (void)pthread_atfork(dismiss_threads, NULL, NULL);
}
#endif

int siac_default_threads(void) {
  return omp_get_max_threads();
}

void siac_run_workers(int count, siac_worker_function function, void* context) {
#pragma omp parallel num_threads(count)
  function(context, omp_get_thread_num());
}

#else

/* What Linux gives a thread. Other systems' defaults are as small as 128 KB. */
enum { STACK_BYTES = 8 << 20 };

int siac_default_threads(void) {
  const char* text = getenv("OMP_NUM_THREADS");
  const int64_t chosen = text ? strtoll(text, NULL, 10) : 0;
  const siac_core_set cores = siac_allowed_cores();
  int allowed = 0;
  for (int core = 0; core < SIAC_MOST_CORES; ++core) {
    allowed += siac_holds_core(&cores, core);
  }
  return (int)siac_clamp(chosen > 0 ? chosen : allowed, 1, INT_MAX);
}

typedef struct member {
  siac_worker_function function;
  void* context;
  int count;
  int worker;
  fenv_t arithmetic; /* the caller's, which MinGW's threads do not inherit */
} member;

static void* work(void* argument);

static int start(pthread_t* thread, member* given) {
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) {
    return 0;
  }
  const int started = pthread_attr_setstacksize(&attributes, STACK_BYTES) == 0 &&
                      pthread_create(thread, &attributes, work, given) == 0;
  (void)pthread_attr_destroy(&attributes);
  return started;
}

/* Each worker starts two more, so that a large team is soon at work. No thread outlives the call,
 * which leaves nothing to go wrong in a fork or when the library is unloaded. */
static void* work(void* argument) {
  const member* self = argument;
  if (self->worker > 0) {
    (void)fesetenv(&self->arithmetic);
  }
  member children[2] = {*self, *self};
  pthread_t threads[2];
  int started[2];
  for (int i = 0; i < 2; ++i) {
    children[i].worker = 2 * self->worker + 1 + i;
    started[i] = children[i].worker < self->count && start(threads + i, children + i);
  }
  self->function(self->context, self->worker);
  for (int i = 0; i < 2; ++i) {
    if (started[i]) {
      (void)pthread_join(threads[i], NULL);
    }
  }
  return NULL;
}

void siac_run_workers(int count, siac_worker_function function, void* context) {
  member first = {.function = function, .context = context, .count = count};
  if (count > 1) {
    (void)fegetenv(&first.arithmetic);
  }
  (void)work(&first);
}

#endif
