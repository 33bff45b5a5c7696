// A time relaxation run that is kept between the frames of an animation.
#ifndef SIAC_PLUGIN_RELAXATION_RUN_H
#define SIAC_PLUGIN_RELAXATION_RUN_H

#include "support/Expression.h"

#include <siac/relaxation.h>

#include <vtkNew.h>
#include <vtkUnstructuredGrid.h>

#include <array>
#include <memory>
#include <optional>

namespace siac_plugin {

class Reporter;

// The properties of vtkTimeRelaxationSolver that state the problem.
struct RelaxationSettings {
  std::array<double, 3> Velocity{};
  std::array<bool, 3> Periodic{};
  std::string InitialCondition, Inflow, SourceTerm, ExactSolution;
  siac_relaxation_form Form = SIAC_RELAXATION_SYMMETRIC;
  siac_differential_boundary FilterBoundary = SIAC_DIFFERENTIAL_KEEP_VALUES;
  int DeconvolutionOrder = 0;
  double Radius = 0.0;
  double RelaxationRate = 0.0;
  double FilterShare = 0.0;
  double TimeStep = 0.0;
  double FrameInterval = 0.0;
};

class RelaxationRun {
public:
  RelaxationRun(siac_fe_mesh mesh, RelaxationSettings settings, const Reporter& reporter);

  // A run only goes forward.
  bool CanReach(int frame) const { return frame * this->StepsPerFrame >= this->StepsTaken; }
  void AdvanceTo(int frame, const Reporter& reporter);
  void Write(vtkUnstructuredGrid* output);

private:
  void ChooseAutomaticSettings(const siac_fe_mesh& mesh);
  void MeasureError();

  RelaxationSettings Settings;
  double MeshSize = 0.0;
  vtkNew<vtkUnstructuredGrid> Grid;
  // The solution points to these.
  std::optional<Expression> Initial, Inflow, SourceTerm, Exact;
  std::unique_ptr<siac_relaxation, decltype(&siac_relaxation_destroy)> Solution{
      nullptr, siac_relaxation_destroy};
  int64_t StepsPerFrame = 1;
  int64_t StepsTaken = 0;
  double L2Error = 0.0;
  double MaximumL2Error = 0.0;
};

} // namespace siac_plugin

#endif
