#include "filter/ResultArrays.h"

#include "common/Error.h"
#include "common/Memory.h"
#include "common/Reporter.h"
#include "distributed/Node.h"
#include "filter/MeshFrame.h"
#include "filter/Warnings.h"

#include <vtkPointData.h>

namespace siac_plugin {

ResultArrays::ResultArrays(const DGMesh& mesh, const std::vector<DGArray>& inputs,
                           const OutputSettings& settings, int64_t points,
                           const std::string& remedy, const Reporter& reporter) {
  for (const DGArray& input : inputs) {
    this->AddJobs(mesh, input, settings);
  }
  double bytes = 0.0;
  for (const Result& result : this->Results) {
    bytes += static_cast<double>(points) * result.Array->GetNumberOfComponents() *
             result.Array->GetDataTypeSize();
  }
  const auto total = static_cast<int64_t>(reporter.Ranks().Sum(static_cast<double>(points)));
  RequireMemoryTogether(reporter.Ranks(), bytes, Text("An output of ", total, " points"), remedy);
  WarnAboutOutputs(mesh, inputs, settings, reporter);
  for (const Result& result : this->Results) {
    this->Jobs[result.JobIndex].Outputs.*result.Member = AllocateTuples(result.Array, points);
  }
}

void ResultArrays::AddJobs(const DGMesh& mesh, const DGArray& input,
                           const OutputSettings& settings) {
  siac_outputs outputs = siac_outputs_defaults();
  outputs.type = settings.Type;
  outputs.pad_vectors = 1;
  GetMeshAxes(mesh, outputs.axes);
  const int components = input.Coefficients.components == 2 ? 3 : input.Coefficients.components;
  const bool isVector = components == 3;
  const struct {
    bool Wanted;
    const char* Suffix;
    int Components;
    void* siac_outputs::*Member;
  } quantities[] = {
      {true, "", components, &siac_outputs::value},
      {settings.Gradient, "_gradient", 3 * components, &siac_outputs::gradient},
      {settings.Hessian, "_hessian", 9 * components, &siac_outputs::hessian},
      {settings.Divergence && isVector, "_divergence", 1, &siac_outputs::divergence},
      {settings.Vorticity && isVector, "_vorticity", 3, &siac_outputs::vorticity},
      {settings.QCriterion && isVector, "_q_criterion", 1, &siac_outputs::q_criterion},
      {settings.Weight, "_weight", 1, &siac_outputs::weight}};
  this->Jobs.push_back({&input, false, outputs});
  for (const auto& quantity : quantities) {
    if (quantity.Wanted) {
      this->AddResult(quantity.Suffix, quantity.Components, quantity.Member);
    }
  }
  if (settings.Unfiltered) {
    this->Jobs.push_back({&input, true, outputs});
    this->AddResult("_unfiltered", components, &siac_outputs::value);
  }
}

void ResultArrays::AddResult(const char* suffix, int components, void* siac_outputs::*member) {
  const Job& job = this->Jobs.back();
  const std::string name = job.Input->Name + suffix;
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
  this->Results.push_back({array, this->Jobs.size() - 1, member});
}

void ResultArrays::Fill(const Reporter& reporter, const Filler& filler) const {
  const auto count = static_cast<double>(this->Jobs.size());
  double done = 0;
  for (const Job& job : this->Jobs) {
    filler(*job.Input, job.Unfiltered, job.Outputs,
           reporter.Part(done / count, (done + 1) / count));
    ++done;
  }
}

void ResultArrays::PutTuples(int64_t point, Parcel& parcel) const {
  for (const Result& result : this->Results) {
    const int components = result.Array->GetNumberOfComponents();
    parcel.PutBytes(result.Array->GetVoidPointer(point * components),
                    components * result.Array->GetDataTypeSize());
  }
}

void ResultArrays::TakeTuples(int64_t point, Parcel* parcel) const {
  for (const Result& result : this->Results) {
    const int components = result.Array->GetNumberOfComponents();
    const size_t size = components * result.Array->GetDataTypeSize();
    void* tuple = result.Array->GetVoidPointer(point * components);
    if (parcel) {
      std::memcpy(tuple, parcel->TakeBytes(size), size);
    } else {
      std::memset(tuple, 0, size);
    }
  }
}

void ResultArrays::AttachTo(vtkPointData* pointData) const {
  for (const Result& result : this->Results) {
    pointData->AddArray(result.Array);
  }
  for (auto result = this->Results.rbegin(); result != this->Results.rend(); ++result) {
    if (result->Member == &siac_outputs::value && !this->Jobs[result->JobIndex].Unfiltered) {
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
