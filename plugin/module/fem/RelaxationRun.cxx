#include "fem/RelaxationRun.h"

#include "fem/FEMesh.h"
#include "fem/PointFields.h"
#include "pipeline/Reporter.h"
#include "support/Error.h"

#include <vtkPointData.h>

#include <algorithm>
#include <cmath>

namespace siac_plugin {
namespace {

constexpr double MostStepsPerFrame = 1e9;

std::optional<Expression> ReadIfGiven(const char* property, const std::string& text) {
  if (Expression::IsBlank(text)) {
    return std::nullopt;
  }
  return Expression(property, text);
}

// libsiac reports a value that is not finite, with its place.
siac_relaxation_function AsFunction(std::optional<Expression>& expression) {
  if (!expression) {
    return {};
  }
  return {[](void* context, double time, int64_t count, const double* points, double* values) {
            for (int64_t i = 0; i < count; ++i) {
              values[i] = static_cast<Expression*>(context)->EvaluateOrNaN(points + 3 * i, time);
            }
          },
          &*expression};
}

} // namespace

RelaxationRun::RelaxationRun(siac_fe_mesh mesh, RelaxationSettings settings,
                             const Reporter& reporter)
    : Settings(std::move(settings)) {
  const RelaxationSettings& chosen = this->Settings;
  this->Initial.emplace("InitialCondition", chosen.InitialCondition);
  this->Inflow = ReadIfGiven("Inflow", chosen.Inflow);
  this->SourceTerm = ReadIfGiven("SourceTerm", chosen.SourceTerm);
  this->Exact = ReadIfGiven("ExactSolution", chosen.ExactSolution);
  std::copy(chosen.Periodic.begin(), chosen.Periodic.end(), mesh.periodic);
  Call(siac_fe_mesh_diameter, &mesh, &this->MeshSize);
  WriteFEMesh(mesh, this->Grid);
  this->ChooseAutomaticSettings(mesh);

  siac_differential_options filter = siac_differential_options_defaults();
  filter.radius = chosen.Radius;
  filter.boundary = chosen.FilterBoundary;
  siac_relaxation_problem problem = siac_relaxation_problem_defaults();
  std::copy(chosen.Velocity.begin(), chosen.Velocity.end(), problem.velocity);
  problem.initial = AsFunction(this->Initial);
  problem.inflow = AsFunction(this->Inflow ? this->Inflow : this->Initial);
  problem.source = AsFunction(this->SourceTerm);
  problem.time_step = chosen.TimeStep;
  problem.form = chosen.Form;
  problem.order = chosen.DeconvolutionOrder;
  problem.chi =
      chosen.Form == SIAC_RELAXATION_FILTER_EACH_STEP ? chosen.FilterShare : chosen.RelaxationRate;
  problem.filter = &filter;

  const siac_execution execution = reporter.Execution();
  siac_relaxation* solution = nullptr;
  Call(siac_relaxation_create, &mesh, &problem, &execution, &solution);
  this->Solution.reset(solution);
  this->MeasureError();
}

void RelaxationRun::ChooseAutomaticSettings(const siac_fe_mesh& mesh) {
  RelaxationSettings& settings = this->Settings;
  if (!(settings.TimeStep >= 0.0)) {
    throw Error("TimeStep is ", settings.TimeStep,
                ". Give a positive step, or 0 for an automatic one.");
  }
  double radius = 0.0;
  double rate = 0.0;
  double step = 0.0;
  Call(siac_relaxation_suggest, &mesh, settings.Velocity.data(), &radius, &rate, &step);
  settings.Radius = settings.Radius == 0.0 ? radius : settings.Radius;
  settings.RelaxationRate = settings.RelaxationRate == -1.0 ? rate : settings.RelaxationRate;
  const double longest = settings.TimeStep > 0.0 ? settings.TimeStep : step;
  const double steps = std::max(1.0, std::ceil(settings.FrameInterval / longest * (1.0 - 1e-9)));
  if (steps > MostStepsPerFrame) {
    throw Error("A frame would take ", steps, " time steps. Raise TimeStep or lower FinalTime.");
  }
  this->StepsPerFrame = static_cast<int64_t>(steps);
  settings.TimeStep = settings.FrameInterval / steps;
}

void RelaxationRun::MeasureError() {
  if (this->Exact) {
    Call(siac_relaxation_distance, this->Solution.get(), AsFunction(this->Exact), &this->L2Error);
    this->MaximumL2Error = std::max(this->MaximumL2Error, this->L2Error);
  }
}

void RelaxationRun::AdvanceTo(int frame, const Reporter& reporter) {
  const int64_t steps = frame * this->StepsPerFrame - this->StepsTaken;
  for (int64_t step = 0; step < steps; ++step) {
    const Reporter part = reporter.Part(double(step) / steps, double(step + 1) / steps);
    const siac_execution execution = part.Execution();
    Call(siac_relaxation_advance, this->Solution.get(), 1, &execution);
    ++this->StepsTaken;
    this->MeasureError();
  }
}

void RelaxationRun::Write(vtkUnstructuredGrid* output) {
  output->ShallowCopy(this->Grid);
  Call(siac_relaxation_values, this->Solution.get(), AddPointField(output, "u"));
  output->GetPointData()->SetActiveScalars("u");
  AddFieldNumber(output, "SIAC_MeshSize", this->MeshSize);
  AddFieldNumber(output, "SIAC_Radius", this->Settings.Radius);
  AddFieldNumber(output, "SIAC_RelaxationRate", this->Settings.RelaxationRate);
  AddFieldNumber(output, "SIAC_TimeStep", this->Settings.TimeStep);
  if (this->Exact) {
    const double time = siac_relaxation_time(this->Solution.get());
    double* exact = AddPointField(output, "u_exact");
    for (vtkIdType point = 0; point < output->GetNumberOfPoints(); ++point) {
      exact[point] = (*this->Exact)(output->GetPoint(point), time);
    }
    AddFieldNumber(output, "SIAC_L2Error", this->L2Error);
    AddFieldNumber(output, "SIAC_MaximumL2Error", this->MaximumL2Error);
  }
}

} // namespace siac_plugin
