#include "vtkSIACStreamTracer.h"

#include "convert/Points.h"
#include "filter/Session.h"
#include "pipeline/Inputs.h"
#include "pipeline/Reporter.h"
#include "pipeline/Requests.h"
#include "support/Error.h"

#include <vtkCompositeDataSet.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkPolyData.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>
#include <cfloat>

using namespace siac_plugin;
using Keys = vtkStreamingDemandDrivenPipeline;
using Names = std::vector<std::string>;

vtkStandardNewMacro(vtkSIACStreamTracer);

namespace {

bool Contains(const Names& names, const std::string& name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

} // namespace

vtkSIACStreamTracer::vtkSIACStreamTracer() {
  this->SetNumberOfInputPorts(3);
}

void vtkSIACStreamTracer::AddVectors(const char* name) {
  if (name && *name) {
    // ParaView's own tracer takes ['POINTS', name], and scripts will too.
    if (this->Vectors == Names{"POINTS"} || this->Vectors == Names{"CELLS"}) {
      this->Vectors.clear();
    }
    this->Vectors.emplace_back(name);
    this->Modified();
  }
}

void vtkSIACStreamTracer::ClearVectors() {
  this->Vectors.clear();
  this->Modified();
}

int vtkSIACStreamTracer::FillInputPortInformation(int port, vtkInformation* info) {
  info->Set(vtkAlgorithm::INPUT_IS_OPTIONAL(), port > 0);
  return this->Superclass::FillInputPortInformation(port, info);
}

int vtkSIACStreamTracer::FillOutputPortInformation(int, vtkInformation* info) {
  info->Set(vtkDataObject::DATA_TYPE_NAME(), "vtkPolyData");
  return 1;
}

int vtkSIACStreamTracer::RequestInformation(vtkInformation*, vtkInformationVector**,
                                            vtkInformationVector* outputs) {
  outputs->GetInformationObject(0)->Remove(Keys::WHOLE_EXTENT());
  return 1;
}

int vtkSIACStreamTracer::RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs,
                                             vtkInformationVector* outputs) {
  for (int port = 0; port < this->GetNumberOfInputPorts(); ++port) {
    if (vtkInformation* inputInfo = inputs[port]->GetInformationObject(0)) {
      RequestOwnPiece(inputInfo, this->GetDataRanks(outputs->GetInformationObject(0)));
    }
  }
  return 1;
}

int vtkSIACStreamTracer::RequestData(vtkInformation*, vtkInformationVector** inputs,
                                     vtkInformationVector* outputs) {
  return this->RunRequest(outputs, [&](const Reporter& reporter) {
    this->Execute(inputs, vtkPolyData::GetData(outputs), reporter);
  });
}

void vtkSIACStreamTracer::Execute(vtkInformationVector** inputs, vtkPolyData* output,
                                  const Reporter& reporter) {
  const bool fromWidget = !vtkDataObject::GetData(inputs[1]);
  vtkDataObject* seeds = vtkDataObject::GetData(inputs[fromWidget ? 2 : 1]);
  if (!seeds) {
    throw Error("There are no seeds. Set Seeds to any dataset.");
  }
  RequirePoints(seeds);
  FilterSettings settings = this->GetSettings();
  const Names carried = settings.Arrays;
  if (this->Vectors.empty()) {
    settings.Arrays.clear();
  }
  for (const std::string& name : this->Vectors) {
    if (!Contains(settings.Arrays, name)) {
      settings.Arrays.push_back(name);
    }
  }
  if (this->TraceUnfiltered) {
    settings.Plan.method = SIAC_METHOD_UNFILTERED;
  }
  this->Session->Update(vtkDataObject::GetData(inputs[0]), settings, reporter.Part(0, 0.1));

  const std::vector<double> points = PointsOf(vtkCompositeDataSet::GetDataSets(seeds));
  const std::vector<const char*> velocity = CStrings(this->Vectors);
  siac_seeds start = siac_seeds_defaults(points.data(), static_cast<int64_t>(points.size() / 3));
  start.velocity = velocity.data();
  start.velocity_count = static_cast<int>(velocity.size());
  start.direction = this->Direction == FORWARD    ? SIAC_DIRECTION_FORWARD
                    : this->Direction == BACKWARD ? SIAC_DIRECTION_BACKWARD
                                                  : SIAC_DIRECTION_BOTH;
  start.project = fromWidget;
  siac_streamline_options options = siac_streamline_options_defaults();
  options.integrator = static_cast<siac_integrator>(this->Integrator);
  options.time_step = this->TimeStep;
  options.tolerance = this->Tolerance;
  options.maximum_steps = this->MaximumSteps;
  if (this->MaximumTime != 0.0) {
    options.maximum_time = this->MaximumTime;
    options.maximum_length = DBL_MAX;
  }
  siac_streamlines* lines = nullptr;
  this->Session->Run(reporter.Part(0.1, 0.9), [&](siac_dataset* dataset,
                                                  const siac_execution* execution,
                                                  siac_error* error) {
    return siac_dataset_trace(dataset, &start, &settings.Plan, &options, execution, &lines, error);
  });
  MakePolylines(std::shared_ptr<siac_streamlines>(lines, siac_streamlines_destroy).get(), output);

  ArrayList shown;
  Names velocityNames;
  for (const auto& [index, array] : this->Session->Arrays()) {
    if (siac_dataset_is_velocity(this->Session->Dataset(), &start, index)) {
      velocityNames.emplace_back(array.name);
    }
    if (Contains(carried, array.name) || Contains(velocityNames, array.name)) {
      shown.emplace(index, array);
    }
  }
  this->Session->Probe(shown, settings, output, reporter.Part(0.9, 1));
  AddSpeed(velocityNames, output);
}
