#include "common/Reporter.h"

#include "common/Error.h"

#include <vtkAlgorithm.h>
#include <vtkDataObject.h>
#include <vtkErrorCode.h>
#include <vtkInformationVector.h>
#include <vtkLogger.h>

#include <new>

namespace siac_plugin {
namespace {

// vtkAlgorithm keeps the setter of its error code protected.
struct ErrorCodeAccess : vtkAlgorithm {
  static void Set(vtkAlgorithm* algorithm, unsigned long code) {
    algorithm->*& ErrorCodeAccess::ErrorCode = code;
  }
};

void ShowError(vtkAlgorithm* algorithm, const char* message) {
  ErrorCodeAccess::Set(algorithm, vtkErrorCode::UserError);
  vtkErrorWithObjectMacro(algorithm, << message);
}

} // namespace

void Reporter::Warn(const std::string& message) const {
  vtkWarningWithObjectMacro(this->Algorithm, << message);
}

void Reporter::Hint(const std::string& message) const {
  vtkLogF(INFO, "%s: %s", this->Algorithm->GetClassName(), message.c_str());
}

Reporter Reporter::Part(double from, double to) const {
  Reporter part(this->Algorithm);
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
  execution.progress = [](double fraction, void* reporter) -> int {
    return static_cast<const Reporter*>(reporter)->ReportAndPollAbort(fraction);
  };
  execution.progress_context = const_cast<Reporter*>(this);
  return execution;
}

int RunGuarded(vtkAlgorithm* algorithm, vtkInformationVector* outputs,
               const std::function<void(const Reporter&)>& request) {
  ErrorCodeAccess::Set(algorithm, vtkErrorCode::NoError);
  try {
    request(Reporter(algorithm));
    return 1;
  } catch (const Aborted&) {
    // The pipeline marks the output as aborted; it only has to be empty.
  } catch (const std::bad_alloc&) {
    ShowError(algorithm, "There is not enough memory. Use a smaller input or free some memory.");
  } catch (const std::exception& failure) {
    ShowError(algorithm, failure.what());
  }
  for (int port = 0; port < outputs->GetNumberOfInformationObjects(); ++port) {
    if (vtkDataObject* output = vtkDataObject::GetData(outputs, port)) {
      output->Initialize();
    }
  }
  return 1;
}

} // namespace siac_plugin
