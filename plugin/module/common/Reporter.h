// Everything an algorithm tells the user while it runs.
#ifndef SIAC_PLUGIN_REPORTER_H
#define SIAC_PLUGIN_REPORTER_H

#include <siac/execution.h>

#include <functional>
#include <string>

class vtkAlgorithm;
class vtkInformationVector;

namespace siac_plugin {

// For the pipeline's thread alone.
class Reporter {
public:
  explicit Reporter(vtkAlgorithm* algorithm) : Algorithm(algorithm) {}

  // For a result that is likely wrong.
  void Warn(const std::string& message) const;
  // For advice on a result that is likely right; stays out of the warning stream.
  void Hint(const std::string& message) const;

  // A reporter whose progress from 0 to 1 covers the given share of this one's.
  Reporter Part(double from, double to) const;
  // Throws Aborted if the user asked to stop.
  void Progress(double fraction) const;
  // Settings that send a libsiac call's progress to this reporter, which must outlive the call.
  siac_execution Execution() const;

private:
  bool ReportAndPollAbort(double fraction) const;

  vtkAlgorithm* Algorithm;
  double From = 0.0;
  double To = 1.0;
};

// Runs a pipeline request. If it throws, shows the error, sets the algorithm's error code and
// empties the outputs. Always returns 1: after a failed request, filters downstream would keep
// showing their old results.
int RunGuarded(vtkAlgorithm* algorithm, vtkInformationVector* outputs,
               const std::function<void(const Reporter&)>& request);

} // namespace siac_plugin

#endif
