#include "pipeline/Reporter.h"

#include "support/Error.h"

#include <vtkAlgorithm.h>
#include <vtkDataObject.h>
#include <vtkErrorCode.h>
#include <vtkInformationVector.h>
#include <vtkLogger.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <cstdlib>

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

// As Open MPI, MPICH or Slurm says; true under any other launcher.
bool IsFirstOnMachine() {
  for (const char* name : {"OMPI_COMM_WORLD_LOCAL_RANK", "MPI_LOCALRANKID", "SLURM_LOCALID"}) {
    if (const char* rank = std::getenv(name)) {
      return std::string(rank) == "0";
    }
  }
  return true;
}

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
               const std::function<void(const Reporter&)>& request, const Communicator& ranks) {
  ErrorCodeAccess::Set(algorithm, vtkErrorCode::NoError);
  try {
    ranks.Run([&] {
      if (!ranks.IsAlone()) {
        Call(siac_peers_threads, ranks.Peers(), &ThreadsOfThisRank);
        vtkLogF(TRACE, "SIAC takes %d threads", ThreadsOfThisRank);
      }
      request(Reporter(algorithm, ranks, ThreadsOfThisRank));
    });
    return 1;
  } catch (const Aborted&) {
    // The pipeline marks the output as aborted, and must on every rank for all to run again.
    algorithm->SetAbortOutput(true);
  } catch (const std::exception& failure) {
    ErrorCodeAccess::Set(algorithm, vtkErrorCode::UserError);
    const auto* error = dynamic_cast<const Error*>(&failure);
    if (ranks.Rank() == 0 && !(error && error->ShownElsewhere)) {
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

bool FollowsFirstRank(vtkInformation* request) {
  const Communicator ranks = Communicator::World();
  return ranks.Rank() > 0 &&
         vtkStreamingDemandDrivenPipeline::GetUpdateNumberOfPieces(request) == ranks.Size();
}

bool FollowsRankOnMachine(vtkInformation* request) {
  return FollowsFirstRank(request) && !IsFirstOnMachine();
}

void FailOnce(bool follows, const std::function<void()>& work) {
  try {
    work();
  } catch (Error& failure) {
    failure.ShownElsewhere = follows && failure.Status != SIAC_ERROR_MEMORY;
    throw;
  }
}

} // namespace siac_plugin
