/* What the operating system says about the machine's cores and memory. */
#ifndef SIAC_BASE_SYSTEM_H
#define SIAC_BASE_SYSTEM_H

#include <stdint.h>

enum { SIAC_MOST_CORES = 1024, SIAC_LONGEST_HOST_NAME = 256 };

typedef struct siac_core_set {
  uint8_t bits[SIAC_MOST_CORES / 8];
} siac_core_set;

static inline int siac_holds_core(const siac_core_set* set, int core) {
  return set->bits[core / 8] >> core % 8 & 1;
}

/* Those on which the calling thread may run. */
siac_core_set siac_allowed_cores(void);

/* `name` starts as zeros, and stays so if the system does not say. */
void siac_host_name(char name[SIAC_LONGEST_HOST_NAME]);

/* The bytes that are free for all processes together, and that this one may still take. Each is
 * infinite if the system does not say. */
double siac_free_on_machine(void);
double siac_free_for_process(void);

#endif
