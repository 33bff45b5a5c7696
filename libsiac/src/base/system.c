#define _GNU_SOURCE /* sched_getaffinity */

#include "base/system.h"

#include <math.h>

static void allow_core(siac_core_set* set, int core, int allowed) {
  set->bits[core / 8] |= (uint8_t)(allowed << core % 8);
}

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

/* A mask has 64 bits. It is empty if the process runs on several such groups of cores. */
siac_core_set siac_allowed_cores(void) {
  DWORD_PTR mask = 0;
  DWORD_PTR all = 0;
  const int masked = GetProcessAffinityMask(GetCurrentProcess(), &mask, &all) && mask != 0;
  const int online = (int)GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
  siac_core_set set = {{0}};
  for (int core = 0; core < SIAC_MOST_CORES; ++core, mask >>= 1) {
    allow_core(&set, core, masked ? (int)(mask & 1) : core < online);
  }
  return set;
}

void siac_host_name(char name[SIAC_LONGEST_HOST_NAME]) {
  DWORD size = SIAC_LONGEST_HOST_NAME;
  (void)GetComputerNameExA(ComputerNamePhysicalDnsHostname, name, &size);
}

double siac_free_on_machine(void) {
  MEMORYSTATUSEX status = {.dwLength = sizeof status};
  return GlobalMemoryStatusEx(&status) ? (double)status.ullAvailPhys : INFINITY;
}

/* Allocations fail beyond what Windows can commit, which may be less than is free. */
double siac_free_for_process(void) {
  MEMORYSTATUSEX status = {.dwLength = sizeof status};
  return GlobalMemoryStatusEx(&status) ? (double)status.ullAvailPageFile : INFINITY;
}

#else
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { LONGEST_PATH = 4096 };

siac_core_set siac_allowed_cores(void) {
  siac_core_set set = {{0}};
#ifdef __linux__
  cpu_set_t mask;
  if (sched_getaffinity(0, sizeof mask, &mask) == 0) {
    for (int core = 0; core < SIAC_MOST_CORES; ++core) {
      allow_core(&set, core, CPU_ISSET(core, &mask) != 0);
    }
    return set;
  }
#endif
  const long online = sysconf(_SC_NPROCESSORS_ONLN);
  for (int core = 0; core < SIAC_MOST_CORES; ++core) {
    allow_core(&set, core, core < online);
  }
  return set;
}

void siac_host_name(char name[SIAC_LONGEST_HOST_NAME]) {
  (void)gethostname(name, SIAC_LONGEST_HOST_NAME - 1);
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
double siac_free_on_machine(void) {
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

double siac_free_for_process(void) {
  return fmin(free_under_limit(RLIMIT_AS, "VmSize:"), free_under_limit(RLIMIT_DATA, "VmData:"));
}

#endif
