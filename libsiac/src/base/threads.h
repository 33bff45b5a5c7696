/* A team of threads: OpenMP's if the library is built with it, and otherwise POSIX threads. */
#ifndef SIAC_BASE_THREADS_H
#define SIAC_BASE_THREADS_H

/* What OMP_NUM_THREADS says, or else one for each core that the process may use. */
int siac_default_threads(void);

typedef void (*siac_worker_function)(void* context, int worker);

/* Runs the function on up to `count` threads, and waits for them. Worker 0 is the calling thread.
 * The others may not all start, so workers must take their tasks from a common list. */
void siac_run_workers(int count, siac_worker_function function, void* context);

#endif
