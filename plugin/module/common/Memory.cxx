#include "common/Memory.h"

#include "common/Error.h"

#include <vtkDataArray.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <iomanip>
#include <limits>
#include <memory>

#ifdef __linux__
#include <sys/mman.h>
#include <sys/resource.h>
#endif

namespace siac_plugin {
namespace {

constexpr double Unlimited = std::numeric_limits<double>::infinity();

// The number after a key, or the file's first if the key is empty.
double ReadNumber(const std::string& path, const std::string& key, double otherwise) {
  std::ifstream file(path);
  std::string word;
  while (word != key && file >> word) {
  }
  double number = 0.0;
  return file >> number ? number : otherwise;
}

// What version 2 control groups, which batch schedulers and containers use, leave free.
double FreeInControlGroups() {
  std::ifstream groups("/proc/self/cgroup");
  std::string line;
  while (std::getline(groups, line) && line.rfind("0::", 0) != 0) {
  }
  double free = Unlimited;
  for (std::string group = line.empty() ? "" : line.substr(3) + "/"; !group.empty();) {
    group.erase(std::min(group.rfind('/'), group.size() - 1));
    const std::string prefix = "/sys/fs/cgroup" + group + "/memory.";
    free = std::min(free, ReadNumber(prefix + "max", "", Unlimited) -
                              ReadNumber(prefix + "stat", "anon", 0));
  }
  return free;
}

double FreeOnMachine() {
  return std::min(1024 * ReadNumber("/proc/meminfo", "MemAvailable:", Unlimited),
                  FreeInControlGroups());
}

double FreeInProcess() {
  double free = Unlimited;
#ifdef __linux__
  for (const auto& [resource, usage] :
       {std::pair(RLIMIT_AS, "VmSize:"), {RLIMIT_DATA, "VmData:"}}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
      free = std::min(free, static_cast<double>(limit.rlim_cur) -
                                1024 * ReadNumber("/proc/self/status", usage, 0));
    }
  }
#endif
  return free;
}

std::string Gigabytes(double bytes) {
  return Text(std::fixed, std::setprecision(bytes < 1e10 ? 2 : 0), bytes / 1e9, " GB");
}

} // namespace

void RequireMemory(double bytes, const std::string& what, const std::string& remedy,
                   double others) {
  constexpr double TooSmallToCheck = 16e6;
  if (bytes + others < TooSmallToCheck) {
    return;
  }
  for (const auto& [needed, free] :
       {std::pair(bytes + others, FreeOnMachine()), {bytes, FreeInProcess()}}) {
    if (needed > free) {
      throw Error(what, " needs ", Gigabytes(needed), " of memory",
                  needed > bytes ? " on one machine" : "", ", and ", Gigabytes(std::max(free, 0.0)),
                  " is free. ", remedy, ".");
    }
  }
}

void* AllocateTuples(vtkDataArray* array, int64_t tuples) {
  array->SetNumberOfTuples(tuples);
  if (array->GetNumberOfTuples() != tuples) {
    throw std::bad_alloc();
  }
  char* memory = static_cast<char*>(array->GetVoidPointer(0));
#ifdef MADV_HUGEPAGE
  // Touching small pages for the first time costs more than filtering them.
  constexpr size_t HugePage = 2 << 20;
  size_t bytes = array->GetNumberOfValues() * array->GetDataTypeSize();
  void* start = memory;
  if (std::align(HugePage, HugePage, start, bytes)) {
    madvise(start, bytes / HugePage * HugePage, MADV_HUGEPAGE);
  }
#endif
  return memory;
}

} // namespace siac_plugin
