#include "vtkTimeRelaxationSolver.h"

#include "fem/FEMesh.h"
#include "fem/RelaxationRun.h"
#include "fem/WholeInput.h"
#include "pipeline/Inputs.h"
#include "pipeline/Reporter.h"
#include "support/Error.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>
#include <cmath>

using namespace siac_plugin;

namespace {

using Pipeline = vtkStreamingDemandDrivenPipeline;

constexpr int MostFrames = 100000;

} // namespace

vtkStandardNewMacro(vtkTimeRelaxationSolver);

vtkTimeRelaxationSolver::vtkTimeRelaxationSolver() = default;

vtkTimeRelaxationSolver::~vtkTimeRelaxationSolver() = default;

int vtkTimeRelaxationSolver::FillInputPortInformation(int, vtkInformation* info) {
  AcceptAnyInput(info);
  info->Set(INPUT_IS_OPTIONAL(), 1);
  return 1;
}

bool vtkTimeRelaxationSolver::HasValidFrames() const {
  return this->FinalTime > 0.0 && std::isfinite(this->FinalTime) && this->NumberOfFrames >= 2 &&
         this->NumberOfFrames <= MostFrames;
}

double vtkTimeRelaxationSolver::TimeOf(int frame) const {
  return this->FinalTime * (double(frame) / (this->NumberOfFrames - 1));
}

// The nearest one; the last if no time is asked for.
int vtkTimeRelaxationSolver::RequestedFrame(vtkInformation* request) const {
  const int last = this->NumberOfFrames - 1;
  if (!request->Has(Pipeline::UPDATE_TIME_STEP())) {
    return last;
  }
  const double fraction = request->Get(Pipeline::UPDATE_TIME_STEP()) / this->FinalTime;
  return fraction > 0.0 ? static_cast<int>(std::lround(std::min(fraction, 1.0) * last)) : 0;
}

int vtkTimeRelaxationSolver::RequestInformation(vtkInformation*, vtkInformationVector**,
                                                vtkInformationVector* outputs) {
  vtkInformation* output = outputs->GetInformationObject(0);
  output->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
  output->Remove(Pipeline::TIME_STEPS());
  output->Remove(Pipeline::TIME_RANGE());
  if (this->HasValidFrames()) {
    std::vector<double> times(this->NumberOfFrames);
    for (int frame = 0; frame < this->NumberOfFrames; ++frame) {
      times[frame] = this->TimeOf(frame);
    }
    const double range[2] = {0.0, this->FinalTime};
    output->Set(Pipeline::TIME_STEPS(), times.data(), this->NumberOfFrames);
    output->Set(Pipeline::TIME_RANGE(), range, 2);
  }
  return 1;
}

int vtkTimeRelaxationSolver::RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs,
                                                 vtkInformationVector*) {
  if (vtkInformation* input = inputs[0]->GetInformationObject(0)) {
    RequestWholeInput(input);
    // The solver's time is not its input's: the mesh is that of the input's first time step.
    const double* range = input->Get(Pipeline::TIME_RANGE());
    input->Set(Pipeline::UPDATE_TIME_STEP(), range ? range[0] : 0.0);
  }
  return 1;
}

int vtkTimeRelaxationSolver::RequestData(vtkInformation*, vtkInformationVector** inputs,
                                         vtkInformationVector* outputs) {
  return RunGuarded(this, outputs, [&](const Reporter& reporter) {
    vtkInformation* request = outputs->GetInformationObject(0);
    vtkDataObject* input = vtkDataObject::GetData(inputs[0]);
    vtkDataSet* given = input ? FindWholeInput(input, request) : nullptr;
    if (input ? !given : request->Get(Pipeline::UPDATE_PIECE_NUMBER()) > 0) {
      return;
    }
    if (!this->HasValidFrames()) {
      throw Error("FinalTime is ", this->FinalTime, " and NumberOfFrames is ", this->NumberOfFrames,
                  ". Give a positive time and 2 to ", MostFrames, " frames.");
    }
    const int frame = this->RequestedFrame(request);
    const vtkMTimeType changed = std::max(this->GetMTime(), given ? given->GetMTime() : 0);
    if (!this->Run || changed > this->RunStart || !this->Run->CanReach(frame)) {
      this->StartRun(given, reporter.Part(0.0, 0.05));
    }
    // A run that throws is not kept.
    std::unique_ptr<RelaxationRun> run = std::move(this->Run);
    run->AdvanceTo(frame, reporter.Part(0.05, 1.0));
    vtkUnstructuredGrid* output = vtkUnstructuredGrid::GetData(outputs);
    run->Write(output);
    output->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), this->TimeOf(frame));
    this->Run = std::move(run);
  });
}

void vtkTimeRelaxationSolver::StartRun(vtkDataSet* given, const Reporter& reporter) {
  this->Run.reset();
  if (this->Degree != 1 && this->Degree != 2) {
    throw Error("Degree is ", this->Degree, ". Give 1 or 2.");
  }
  FEMesh mesh = given ? ReadFEMesh(given)
                      : MakeFEMesh(siac_fe_mesh_create, static_cast<siac_fe_layout>(this->MeshType),
                                   this->Length, this->Height, this->MeshSize);
  if (const std::string warning = given ? WarningOf(siac_fe_mesh_inspect, mesh.get()) : "";
      !warning.empty()) {
    reporter.Warn(warning);
  }
  if (this->Degree == 2) {
    mesh = MakeFEMesh(siac_fe_mesh_create_quadratic, mesh.get());
  }
  this->Run = std::make_unique<RelaxationRun>(*mesh, this->Settings(), reporter);
  this->RunStart.Modified();
}

RelaxationSettings vtkTimeRelaxationSolver::Settings() const {
  RelaxationSettings settings;
  std::copy_n(this->Velocity, 3, settings.Velocity.begin());
  settings.Periodic = {this->PeriodicX, this->PeriodicY, this->PeriodicZ};
  settings.InitialCondition = this->InitialCondition;
  settings.Inflow = this->Inflow;
  settings.SourceTerm = this->SourceTerm;
  settings.ExactSolution = this->ExactSolution;
  settings.Form = static_cast<siac_relaxation_form>(this->Relaxation);
  settings.FilterBoundary = static_cast<siac_differential_boundary>(this->FilterBoundary);
  settings.DeconvolutionOrder = this->DeconvolutionOrder;
  settings.Radius = this->Radius;
  settings.RelaxationRate = this->RelaxationRate;
  settings.FilterShare = this->FilterShare;
  settings.TimeStep = this->TimeStep;
  settings.FrameInterval = this->TimeOf(1);
  return settings;
}
