// Everything an algorithm tells the user while it runs.
#ifndef SIAC_PLUGIN_REPORTER_H
#define SIAC_PLUGIN_REPORTER_H

#include "parallel/Communicator.h"

#include <siac/execution.h>

#include <functional>
#include <string>

class vtkAlgorithm;
class vtkInformation;
class vtkInformationVector;

namespace siac_plugin {

// For the pipeline's thread alone. Only the first rank speaks, so messages must rest
// on what all the ranks have found.
class Reporter {
public:
  explicit Reporter(vtkAlgorithm* algorithm) : Algorithm(algorithm) {}
  // `threads` is as in siac_execution.
  Reporter(vtkAlgorithm* algorithm, const Communicator& ranks, int threads)
      : Algorithm(algorithm), Members(ranks), Threads(threads), Silent(ranks.Rank() > 0) {}

  // The ranks that carry out the request.
  const Communicator& Ranks() const { return this->Members; }

  // For a result that is likely wrong.
  void Warn(const std::string& message) const;
  // For advice on a result that is likely right; stays out of the warning stream.
  void Hint(const std::string& message) const;

  // A reporter without warnings or hints, for work that has given them before.
  Reporter Silenced() const;
  // A reporter whose progress from 0 to 1 covers the given share of this one's.
  Reporter Part(double from, double to) const;
  // Throws Aborted if the user asked to stop.
  void Progress(double fraction) const;
  // Settings that send a libsiac call's progress to this reporter, which must outlive the call.
  siac_execution Execution() const;

private:
  bool ReportAndPollAbort(double fraction) const;

  vtkAlgorithm* Algorithm;
  Communicator Members;
  int Threads = 0;
  bool Silent = false;
  double From = 0.0;
  double To = 1.0;
};

// Runs a pipeline request. If it throws, shows the error, sets the algorithm's error code and
// empties the outputs. Always returns 1: after a failed request, filters downstream would keep
// showing their old results. The ranks fail as one, and the first shows the error.
int RunGuarded(vtkAlgorithm* algorithm, vtkInformationVector* outputs,
               const std::function<void(const Reporter&)>& request, const Communicator& ranks = {});

// Whether rank 0 serves the same request, so that this rank need not repeat what both find.
bool FollowsFirstRank(vtkInformation* request);

// The same for what is found in files, of which each machine may have a copy of its own.
bool FollowsRankOnMachine(vtkInformation* request);

// Runs work whose error a rank that `follows` another leaves to that one, unless it is a lack of
// memory. It does not communicate, since VTK may run a source again on some ranks alone.
void FailOnce(bool follows, const std::function<void()>& work);

} // namespace siac_plugin

#endif
