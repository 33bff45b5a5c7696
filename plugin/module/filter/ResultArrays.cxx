#include "filter/ResultArrays.h"

#include "pipeline/Reporter.h"
#include "support/Error.h"
#include "support/Memory.h"

#include <vtkPointData.h>

namespace siac_plugin {

ResultArrays::ResultArrays(const ArrayList& inputs, const FilterSettings& settings, int64_t points,
                           const std::string& remedy, const Reporter& reporter) {
  bool anyVector = false;
  for (const auto& [index, input] : inputs) {
    this->AddJobs(index, input, settings);
    anyVector = anyVector || input.components == 2 || input.components == 3;
  }
  double bytes = 0.0;
  for (const Result& result : this->Results) {
    bytes += static_cast<double>(points) * result.Array->GetNumberOfComponents() *
             result.Array->GetDataTypeSize();
  }
  const auto total = static_cast<int64_t>(reporter.Ranks().Sum(static_cast<double>(points)));
  RequireMemory(bytes, Text("An output of ", total, " points"), remedy, reporter.Ranks().Peers());
  const OutputSettings& wanted = settings.Output;
  if ((wanted.Divergence || wanted.Vorticity || wanted.QCriterion || wanted.Lambda2) &&
      !anyVector) {
    reporter.Warn("Divergence, vorticity, lambda2 and the Q-criterion need an array of 2 or 3 "
                  "components, and none is being filtered. Add one to Arrays, or join scalar "
                  "components with Merge Vector Components first.");
  }
  for (const Result& result : this->Results) {
    this->Jobs[result.JobIndex].Outputs.*result.Member = AllocateTuples(result.Array, points);
  }
}

void ResultArrays::AddJobs(int index, const siac_array_info& input, const FilterSettings& all) {
  const OutputSettings& settings = all.Output;
  Job job{index, all.Plan, siac_outputs_defaults()};
  job.Outputs.type = settings.Type;
  job.Outputs.pad_vectors = 1;
  const int components = input.components == 2 ? 3 : input.components;
  const bool isVector = components == 3;
  const struct {
    bool Wanted;
    const char* Suffix;
    int Components;
    void* siac_outputs::* Member;
  } quantities[] = {
      {true, "", components, &siac_outputs::value},
      {settings.Gradient, "_gradient", 3 * components, &siac_outputs::gradient},
      {settings.Hessian, "_hessian", 9 * components, &siac_outputs::hessian},
      {settings.Divergence && isVector, "_divergence", 1, &siac_outputs::divergence},
      {settings.Vorticity && isVector, "_vorticity", 3, &siac_outputs::vorticity},
      {settings.QCriterion && isVector, "_q_criterion", 1, &siac_outputs::q_criterion},
      {settings.Lambda2 && isVector, "_lambda2", 1, &siac_outputs::lambda2},
      {settings.Weight, "_weight", 1, &siac_outputs::weight},
      {all.Plan.keep_error_estimate != 0, "_error", components, &siac_outputs::error}};
  this->Jobs.push_back(job);
  for (const auto& quantity : quantities) {
    if (quantity.Wanted) {
      this->AddResult(Text(input.name, quantity.Suffix), quantity.Components, quantity.Member);
      this->Results.back().IsMain = quantity.Member == &siac_outputs::value;
    }
  }
  if (settings.Unfiltered) {
    job.Options.method = SIAC_METHOD_UNFILTERED;
    job.Options.keep_in_range = job.Options.keep_error_estimate = 0;
    this->Jobs.push_back(job);
    this->AddResult(Text(input.name, "_unfiltered"), components, &siac_outputs::value);
  }
}

void ResultArrays::AddResult(const std::string& name, int components,
                             void* siac_outputs::* member) {
  const Job& job = this->Jobs.back();
  for (const Result& earlier : this->Results) {
    if (name == earlier.Array->GetName()) {
      throw Error("Two results would both be named '", name,
                  "'. Leave one of their arrays out of Arrays, or rename it.");
    }
  }
  auto array = vtk::TakeSmartPointer(
      vtkDataArray::CreateDataArray(job.Outputs.type == SIAC_TYPE_FLOAT ? VTK_FLOAT : VTK_DOUBLE));
  array->SetName(name.c_str());
  array->SetNumberOfComponents(components);
  this->Results.push_back({array, this->Jobs.size() - 1, member, false});
}

void ResultArrays::Fill(const Reporter& reporter,
                        const std::function<void(const Job&, const Reporter&)>& run) const {
  const auto count = static_cast<double>(this->Jobs.size());
  double done = 0;
  for (const Job& job : this->Jobs) {
    run(job, reporter.Part(done / count, (done + 1) / count));
    ++done;
  }
}

void ResultArrays::AttachTo(vtkPointData* pointData) const {
  for (const Result& result : this->Results) {
    pointData->AddArray(result.Array);
  }
  for (auto result = this->Results.rbegin(); result != this->Results.rend(); ++result) {
    if (result->IsMain) {
      const int components = result->Array->GetNumberOfComponents();
      if (components == 1) {
        pointData->SetActiveScalars(result->Array->GetName());
      } else if (components == 3) {
        pointData->SetActiveVectors(result->Array->GetName());
      }
    }
  }
}

} // namespace siac_plugin
