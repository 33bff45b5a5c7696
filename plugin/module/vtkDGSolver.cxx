#include "vtkDGSolver.h"

#include "common/Error.h"
#include "common/Reporter.h"
#include "dgsolver/DGSimulation.h"

#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>
#include <cmath>
#include <vector>

using namespace siac_plugin;
using Pipeline = vtkStreamingDemandDrivenPipeline;

namespace {

constexpr int MostTimeSteps = 1000000;

// One time alone means that the source is not animated.
std::vector<double> FrameTimes(double finalTime, int count) {
  if (!(finalTime >= 0.0) || !std::isfinite(finalTime)) {
    throw Error("FinalTime is ", finalTime, ". Give a finite time of 0 or more.");
  }
  if (count < 1 || count > MostTimeSteps) {
    throw Error("NumberOfTimeSteps is ", count, ". Give 1 to ", MostTimeSteps, ".");
  }
  std::vector<double> times;
  for (int frame = 0; finalTime > 0.0 && frame < count - 1; ++frame) {
    times.push_back(finalTime * frame / (count - 1));
  }
  times.push_back(finalTime);
  return times;
}

} // namespace

vtkStandardNewMacro(vtkDGSolver);

vtkDGSolver::vtkDGSolver() {
  this->SetNumberOfInputPorts(0);
}

vtkDGSolver::~vtkDGSolver() = default;

int vtkDGSolver::RequestInformation(vtkInformation*, vtkInformationVector**,
                                    vtkInformationVector* outputs) {
  vtkInformation* info = outputs->GetInformationObject(0);
  const int nothing[6] = {0, -1, 0, -1, 0, -1};
  info->Set(Pipeline::WHOLE_EXTENT(), nothing, 6);
  info->Set(CAN_PRODUCE_SUB_EXTENT(), 1);
  info->Remove(Pipeline::TIME_STEPS());
  info->Remove(Pipeline::TIME_RANGE());
  try {
    const ElementLattice lattice(*this);
    const std::vector<double> times = FrameTimes(this->FinalTime, this->NumberOfTimeSteps);
    info->Set(Pipeline::WHOLE_EXTENT(), lattice.Extent, 6);
    info->Set(vtkDataObject::ORIGIN(), lattice.Origin, 3);
    info->Set(vtkDataObject::SPACING(), lattice.Spacing, 3);
    if (times.size() > 1) {
      const double range[2] = {0.0, this->FinalTime};
      info->Set(Pipeline::TIME_STEPS(), times.data(), static_cast<int>(times.size()));
      info->Set(Pipeline::TIME_RANGE(), range, 2);
    }
  } catch (const std::exception&) {
    // This pass also runs between the settings of a script. RequestData reports what stays wrong.
  }
  return 1;
}

int vtkDGSolver::RequestData(vtkInformation*, vtkInformationVector**,
                             vtkInformationVector* outputs) {
  return RunGuarded(this, outputs, [&](const Reporter& reporter) {
    vtkInformation* info = outputs->GetInformationObject(0);
    const bool animated = FrameTimes(this->FinalTime, this->NumberOfTimeSteps).size() > 1;
    double time = this->FinalTime;
    if (animated && info->Has(Pipeline::UPDATE_TIME_STEP())) {
      time = std::clamp(info->Get(Pipeline::UPDATE_TIME_STEP()), 0.0, this->FinalTime);
    }

    // A run that fails is not kept.
    std::unique_ptr<DGSimulation> simulation = std::move(this->Simulation);
    if (!simulation || this->GetMTime() > this->SimulationStart || time < simulation->Time()) {
      simulation.reset();
      simulation = std::make_unique<DGSimulation>(*this, reporter.Part(0.0, 0.1));
      this->SimulationStart.Modified();
    }
    // Every process solves the whole problem, so each keeps to one core.
    const bool shared = Pipeline::GetUpdateNumberOfPieces(info) > 1;
    simulation->Advance(time, shared ? 1 : 0, reporter.Part(0.1, 1.0));

    vtkImageData* output = vtkImageData::GetData(info);
    simulation->Write(info->Get(Pipeline::UPDATE_EXTENT()), this->ComputeGradient, output);
    if (animated) {
      output->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), time);
      this->Simulation = std::move(simulation);
    }
  });
}
