#include "common/Reporter.h"

#include "common/Error.h"
#include "distributed/Node.h"

#include <vtkAlgorithm.h>
#include <vtkDataObject.h>
#include <vtkErrorCode.h>
#include <vtkInformationVector.h>
#include <vtkLogger.h>

namespace siac_plugin {
namespace {

// vtkAlgorithm keeps the setter of its error code protected.
struct ErrorCodeAccess : vtkAlgorithm {
  static void Set(vtkAlgorithm* algorithm, unsigned long code) {
    algorithm->*& ErrorCodeAccess::ErrorCode = code;
  }
};

// Known once the ranks have met, and kept for what a rank then does alone.
int ThreadsOfThisRank = 0;

} // namespace

void Reporter::Warn(const std::string& message) const {
  if (!this->Silent) {
    vtkWarningWithObjectMacro(this->Algorithm, << message);
  }
}

void Reporter::Hint(const std::string& message) const {
  vtkLogIfF(INFO, !this->Silent, "%s: %s", this->Algorithm->GetClassName(), message.c_str());
}

Reporter Reporter::Silenced() const {
  Reporter silenced = *this;
  silenced.Silent = true;
  return silenced;
}

Reporter Reporter::Part(double from, double to) const {
  Reporter part = *this;
  part.From = this->From + from * (this->To - this->From);
  part.To = this->From + to * (this->To - this->From);
  return part;
}

bool Reporter::ReportAndPollAbort(double fraction) const {
  this->Algorithm->UpdateProgress(this->From + fraction * (this->To - this->From));
  return this->Algorithm->CheckAbort();
}

void Reporter::Progress(double fraction) const {
  if (this->ReportAndPollAbort(fraction)) {
    throw Aborted();
  }
}

siac_execution Reporter::Execution() const {
  siac_execution execution = siac_execution_defaults();
  execution.threads = this->Threads;
  execution.progress = [](double fraction, void* reporter) -> int {
    return static_cast<const Reporter*>(reporter)->ReportAndPollAbort(fraction);
  };
  execution.progress_context = const_cast<Reporter*>(this);
  return execution;
}

int RunGuarded(vtkAlgorithm* algorithm, vtkInformationVector* outputs,
               const std::function<void(const Reporter&)>& request, const Team& team) {
  ErrorCodeAccess::Set(algorithm, vtkErrorCode::NoError);
  try {
    team.Run([&] {
      if (!team.IsAlone()) {
        ThreadsOfThisRank = ShareOfCores(team);
      }
      request(Reporter(algorithm, team, ThreadsOfThisRank));
    });
    return 1;
  } catch (const Aborted&) {
    // The pipeline marks the output as aborted, and must on every rank for all to run again.
    algorithm->SetAbortOutput(true);
  } catch (const std::exception& failure) {
    ErrorCodeAccess::Set(algorithm, vtkErrorCode::UserError);
    if (team.Rank() == 0) {
      vtkErrorWithObjectMacro(algorithm, << Explain(failure));
    }
  }
  for (int port = 0; port < outputs->GetNumberOfInformationObjects(); ++port) {
    if (vtkDataObject* output = vtkDataObject::GetData(outputs, port)) {
      output->Initialize();
    }
  }
  return 1;
}

} // namespace siac_plugin
