// The ranks that carry out one request together, or one process alone. MPI is called here alone.
//
// Whatever communicates must be called by all the ranks, in the same order, inside Run(). Any rank
// may throw at any time in between: libsiac's vote before each operation finds it out.
#ifndef SIAC_PLUGIN_COMMUNICATOR_H
#define SIAC_PLUGIN_COMMUNICATOR_H

#include <siac/peers.h>

#include <functional>
#include <memory>

namespace siac_plugin {

class Communicator {
public:
  // This process alone.
  Communicator() = default;
  // All of ParaView's ranks. Does not communicate.
  static Communicator World();

  int Rank() const { return this->Operations.rank; }
  int Size() const { return this->Operations.count; }
  bool IsAlone() const { return this->Size() == 1; }

  // For libsiac. It serves for as long as this object or a copy of it lasts.
  const siac_peers* Peers() const { return &this->Operations; }

  // If the work throws on any rank, throws the same on all: the lowest rank's error, or Aborted.
  void Run(const std::function<void()>& work) const;

  double Max(double mine) const;
  double Sum(double mine) const;
  bool Any(bool mine) const { return this->Max(mine) > 0; }

private:
  class Link;

  std::shared_ptr<Link> Shared;
  siac_peers Operations = siac_peers_defaults();
};

} // namespace siac_plugin

#endif
