#include "distributed/Node.h"

#include "common/Memory.h"

#include <vtkLogger.h>

#include <algorithm>
#include <bitset>
#include <cstdlib>
#include <thread>

#include <sched.h>
#include <unistd.h>

namespace siac_plugin {
namespace {

using Cores = std::bitset<1024>;

// The values of the ranks on this machine.
template <typename Plain> std::vector<Plain> CollectOnNode(const Team& team, const Plain& mine) {
  struct Entry {
    size_t Node;
    Plain Value;
  };
  char name[256] = {};
  gethostname(name, sizeof name - 1);
  const size_t node = std::hash<std::string>()(name);
  std::vector<Plain> values;
  for (const Entry& entry : team.Collect(Entry{node, mine})) {
    if (entry.Node == node) {
      values.push_back(entry.Value);
    }
  }
  return values;
}

Cores AllowedCores() {
  Cores cores;
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    for (size_t core = 0; core < cores.size(); ++core) {
      cores[core] = CPU_ISSET(core, &allowed);
    }
    return cores;
  }
#endif
  for (size_t core = 0; core < cores.size(); ++core) {
    cores[core] = core < std::thread::hardware_concurrency();
  }
  return cores;
}

} // namespace

int ShareOfCores(const Team& team) {
  if (team.IsAlone()) {
    return 0;
  }
  const Cores mine = AllowedCores();
  const std::vector<Cores> all = CollectOnNode(team, mine);
  double share = 1e-6; // so that thirds add up
  for (size_t core = 0; core < mine.size(); ++core) {
    const auto users =
        std::count_if(all.begin(), all.end(), [&](const Cores& cores) { return cores[core]; });
    share += mine[core] ? 1.0 / static_cast<double>(users) : 0.0;
  }
  const char* chosen = std::getenv("OMP_NUM_THREADS");
  const int threads = chosen && *chosen ? 0 : std::max(1, static_cast<int>(share));
  vtkLogF(TRACE, "SIAC takes %d threads", threads);
  return threads;
}

void RequireMemoryTogether(const Team& team, double bytes, const std::string& what,
                           const std::string& remedy) {
  double together = 0.0;
  for (const double theirs : CollectOnNode(team, bytes)) {
    together += theirs;
  }
  RequireMemory(bytes, what, remedy, together - bytes);
  // What one rank goes on to use must not count against another that is still checking.
  team.Any(false);
}

} // namespace siac_plugin
