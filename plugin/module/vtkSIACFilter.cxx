#include "vtkSIACFilter.h"

#include "common/Error.h"
#include "common/Reporter.h"
#include "filter/FilterSession.h"
#include "filter/Pipeline.h"
#include "filter/ResultArrays.h"
#include "filter/SampleGrid.h"
#include "filter/Warnings.h"

#include <vtkDataSet.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>

using namespace siac_plugin;
using Keys = vtkStreamingDemandDrivenPipeline;

vtkStandardNewMacro(vtkSIACFilter);

namespace {

// A request for all of the announced extent means all of the true one, which differs when the
// mesh changes between time steps.
Extent RequestedExtent(vtkInformation* outputInfo, const Extent& whole) {
  Extent announced = EmptyExtent;
  Extent requested = EmptyExtent;
  outputInfo->Get(Keys::WHOLE_EXTENT(), announced.data());
  outputInfo->Get(Keys::UPDATE_EXTENT(), requested.data());
  if (requested == announced || !outputInfo->Has(Keys::UPDATE_EXTENT())) {
    return whole;
  }
  for (int axis = 0; axis < 3; ++axis) {
    requested[2 * axis] = std::max(requested[2 * axis], whole[2 * axis]);
    requested[2 * axis + 1] = std::min(requested[2 * axis + 1], whole[2 * axis + 1]);
  }
  return requested;
}

} // namespace

int vtkSIACFilter::FillOutputPortInformation(int, vtkInformation* info) {
  info->Set(vtkDataObject::DATA_TYPE_NAME(), "vtkDataSet");
  return 1;
}

DGMesh vtkSIACFilter::ReadMeshAhead() {
  int port = 0;
  auto* upstream = Keys::SafeDownCast(this->GetInputAlgorithm(0, 0, port)->GetExecutive());
  upstream->UpdateInformation();
  RequestOwnPiece(upstream->GetOutputInformation(port));
  upstream->Update(port);
  return this->Session->Reader.ReadMesh(this->GetInputDataObject(0, 0), this->GetSettings().Input);
}

// Input that cannot be read gives an empty image here, and its message in RequestData.
int vtkSIACFilter::RequestDataObject(vtkInformation*, vtkInformationVector**,
                                     vtkInformationVector* outputs) {
  int dataType = VTK_IMAGE_DATA;
  try {
    dataType = SampleGrid(this->ReadMeshAhead(), this->SamplesPerElement).DataType();
  } catch (const std::exception&) {
  }
  EnsureOutput(outputs->GetInformationObject(0), dataType);
  return 1;
}

int vtkSIACFilter::RequestInformation(vtkInformation*, vtkInformationVector**,
                                      vtkInformationVector* outputs) {
  vtkInformation* outputInfo = outputs->GetInformationObject(0);
  outputInfo->Set(CAN_PRODUCE_SUB_EXTENT(), 1);
  // The executive copied these from the input, whose arrays are not the output's.
  outputInfo->Remove(vtkDataObject::POINT_DATA_VECTOR());
  outputInfo->Remove(vtkDataObject::CELL_DATA_VECTOR());
  try {
    SampleGrid(this->ReadMeshAhead(), this->SamplesPerElement).Describe(outputInfo);
  } catch (const std::exception&) {
    outputInfo->Set(Keys::WHOLE_EXTENT(), EmptyExtent.data(), 6);
  }
  return 1;
}

int vtkSIACFilter::RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs,
                                       vtkInformationVector*) {
  RequestOwnPiece(inputs[0]->GetInformationObject(0));
  return 1;
}

int vtkSIACFilter::RequestData(vtkInformation*, vtkInformationVector** inputs,
                               vtkInformationVector* outputs) {
  return RunGuarded(this, outputs, [&](const Reporter& reporter) {
    this->Execute(vtkDataObject::GetData(inputs[0]), outputs->GetInformationObject(0), reporter);
  });
}

void vtkSIACFilter::Execute(vtkDataObject* input, vtkInformation* outputInfo,
                            const Reporter& reporter) {
  FilterSettings settings = this->GetSettings();
  settings.Plan.SamplesPerElement = this->SamplesPerElement;
  const DGData data = this->Session->Reader.Read(input, settings.Input, reporter.Part(0, 0.2));
  const SampleGrid grid(data.Mesh, this->SamplesPerElement);
  const Extent extent = RequestedExtent(outputInfo, grid.WholeExtent());
  grid.Describe(outputInfo);
  auto* output = vtkDataSet::SafeDownCast(EnsureOutput(outputInfo, grid.DataType()));
  if (PointCount(extent) == 0) {
    return;
  }

  const ResultArrays results(
      data.Mesh, data.Arrays, settings.Output, PointCount(extent),
      "Lower SamplesPerElement, choose fewer Arrays, or view a slice with SIAC Probe", reporter);
  const siac_box samples = grid.Samples(extent);
  const siac_box elements = grid.Elements(extent);
  PlanCache& plans = this->Session->Plans;
  results.Fill(reporter.Part(0.2, 1), [&](const DGArray& array, bool unfiltered,
                                          const siac_outputs& outputs, const Reporter& part) {
    const PlanSettings wanted =
        unfiltered ? settings.Plan.With(SIAC_METHOD_UNFILTERED) : settings.Plan;
    const Plan plan = plans.Get(data.Mesh, array.Element, wanted);
    WarnIfHarmful(data.Mesh, array, wanted, &elements, plans, part.Part(0, 0.2));
    const Reporter sampling = part.Part(0.2, 1);
    const siac_execution execution = sampling.Execution();
    Call(siac_plan_execute, plan.get(), &array.Coefficients, &samples, &outputs, &execution);
  });
  grid.Shape(extent, output);
  results.AttachTo(output->GetPointData());
  PassFieldData(input, output);
}
