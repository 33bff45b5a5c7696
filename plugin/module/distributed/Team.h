// The ranks that carry out one request together, or one process alone.
//
// Every method that communicates must be called by all the ranks, in the same order, inside Run().
// Any rank may throw at any time between them: each starts by asking whether one has.
#ifndef SIAC_PLUGIN_TEAM_H
#define SIAC_PLUGIN_TEAM_H

#include "distributed/Parcel.h"

#include <exception>
#include <functional>

class vtkMultiProcessController;

namespace siac_plugin {

class Team {
public:
  // This process alone.
  Team() = default;
  // All of ParaView's ranks. Does not communicate.
  static Team World();

  int Rank() const { return this->OwnRank; }
  int Size() const { return this->RankCount; }
  bool IsAlone() const { return this->RankCount == 1; }

  // If the work throws on any rank, throws the same on all: the lowest rank's error, or Aborted.
  void Run(const std::function<void()>& work) const;

  // Every rank's parcel.
  std::vector<Parcel> Share(const Parcel& mine) const;
  // Sends a parcel to each rank, and returns those from each. Empty ones cost no message.
  std::vector<Parcel> Exchange(std::vector<Parcel> outgoing) const;

  // Every rank's value.
  template <typename Plain> std::vector<Plain> Collect(const Plain& mine) const {
    std::vector<Plain> all;
    for (Parcel& parcel : this->Share(Parcel().Put(mine))) {
      all.push_back(parcel.Take<Plain>());
    }
    return all;
  }
  double Max(double mine) const;
  double Sum(double mine) const;
  bool Any(bool mine) const { return this->Max(mine) > 0; }

private:
  // Tells the others this rank's failure, which may be null, and returns the team's.
  std::exception_ptr Agree(const std::exception_ptr& failure) const;
  void StopIfAnyFailed() const;

  vtkMultiProcessController* Controller = nullptr;
  int OwnRank = 0;
  int RankCount = 1;
};

} // namespace siac_plugin

#endif
