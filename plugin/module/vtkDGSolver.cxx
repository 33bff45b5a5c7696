#include "vtkDGSolver.h"

#include "dgsolver/DGSimulation.h"
#include "pipeline/Reporter.h"
#include "support/Error.h"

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

ElementImage ReadLayout(vtkDGSolver& settings) {
  return {settings.GetElements(),
          settings.GetBounds(),
          {settings.GetPeriodicX(), settings.GetPeriodicY(), settings.GetPeriodicZ()}};
}

// One for each axis of the grid. Sets the problem's components, and points it at them.
std::vector<SquareMatrix> ReadMatrices(vtkDGSolver& settings, const ElementImage& layout,
                                       siac_problem& problem) {
  const char* const texts[] = {settings.GetMatrixX(), settings.GetMatrixY(), settings.GetMatrixZ()};
  std::vector<SquareMatrix> matrices;
  problem.components = 0;
  for (int axis = 0; axis < layout.Grid.dimension; ++axis) {
    const std::string property = Text("Matrix", "XYZ"[layout.SpaceAxis[axis]]);
    const SquareMatrix& matrix = matrices.emplace_back(property, texts[layout.SpaceAxis[axis]]);
    if (matrix.Size == 0) {
      continue;
    }
    if (problem.components > 0 && matrix.Size != problem.components) {
      throw Error(property, " has ", matrix.Size, " rows, and the matrix before it ",
                  problem.components, ". Give matrices of one size.");
    }
    problem.components = matrix.Size;
    problem.matrices[axis] = matrix.Entries.data();
  }
  if (problem.components == 0) {
    throw Error("The Linear System has no matrix along any axis that has elements. Set MatrixX, "
                "MatrixY or MatrixZ.");
  }
  return matrices;
}

siac_solver_options ReadOptions(vtkDGSolver& settings) {
  siac_solver_options options = siac_solver_options_defaults();
  options.scheme = static_cast<siac_scheme>(settings.GetScheme());
  options.flux = static_cast<siac_flux>(settings.GetBurgersFlux());
  options.time_scheme = static_cast<siac_time_scheme>(settings.GetTimeIntegrator());
  options.limit = settings.GetLimiter();
  options.tvb_bound = settings.GetTVBBound();
  options.step_size = settings.GetStepSize();
  options.artificial_diffusion_power = settings.GetArtificialDiffusionPower();
  return options;
}

std::unique_ptr<DGSimulation> StartSimulation(vtkDGSolver& settings, const Reporter& reporter) {
  const ElementImage layout = ReadLayout(settings);
  siac_element element = siac_element_defaults(settings.GetDegree());
  element.space = static_cast<siac_space>(settings.GetSpace());
  auto simulation = std::make_unique<DGSimulation>(layout, element);
  siac_problem problem = siac_problem_defaults();
  problem.equation = static_cast<siac_equation>(settings.GetEquation());
  problem.diffusion = settings.GetDiffusion();
  problem.reaction = settings.GetReaction();
  for (int axis = 0; axis < layout.Grid.dimension; ++axis) {
    problem.velocity[axis] = settings.GetVelocity()[layout.SpaceAxis[axis]];
  }
  std::vector<SquareMatrix> matrices;
  if (problem.equation == SIAC_EQUATION_LINEAR_SYSTEM) {
    matrices = ReadMatrices(settings, layout, problem);
  }
  if (problem.equation != SIAC_EQUATION_BURGERS) {
    problem.speed = simulation->Read("Speed", settings.GetSpeed(), 1);
  }
  problem.source = simulation->Read("SourceTerm", settings.GetSourceTerm(), problem.components);
  problem.boundary =
      simulation->Read("BoundaryValue", settings.GetBoundaryValue(), problem.components);
  problem.initial =
      simulation->Read("InitialCondition", settings.GetInitialCondition(), problem.components);
  if (!problem.initial.evaluate) {
    throw Error("InitialCondition is empty. Give a formula in x, y and z, such as sin(2*pi*x).");
  }

  simulation->Start(problem, ReadOptions(settings), reporter);
  return simulation;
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
    const ElementImage layout = ReadLayout(*this);
    const std::vector<double> times = FrameTimes(this->FinalTime, this->NumberOfTimeSteps);
    info->Set(Pipeline::WHOLE_EXTENT(), layout.Extent, 6);
    info->Set(vtkDataObject::ORIGIN(), layout.Origin, 3);
    info->Set(vtkDataObject::SPACING(), layout.Spacing, 3);
    if (times.size() > 1) {
      const double range[2] = {0.0, this->FinalTime};
      info->Set(Pipeline::TIME_STEPS(), times.data(), static_cast<int>(times.size()));
      info->Set(Pipeline::TIME_RANGE(), range, 2);
    }
  } catch (const std::exception&) {
    // This pass also runs between the settings of a script. RequestData reports what stays wrong.
    return 1;
  }
  return 1;
}

int vtkDGSolver::RequestData(vtkInformation*, vtkInformationVector**,
                             vtkInformationVector* outputs) {
  return RunGuarded(this, outputs, [&](const Reporter& reporter) {
    vtkInformation* info = outputs->GetInformationObject(0);
    bool animated = false;
    FailOnce(FollowsFirstRank(info),
             [&] { animated = FrameTimes(this->FinalTime, this->NumberOfTimeSteps).size() > 1; });
    double time = this->FinalTime;
    if (animated && info->Has(Pipeline::UPDATE_TIME_STEP())) {
      time = std::clamp(info->Get(Pipeline::UPDATE_TIME_STEP()), 0.0, this->FinalTime);
    }

    // A run that fails is not kept.
    std::unique_ptr<DGSimulation> simulation = std::move(this->Simulation);
    FailOnce(FollowsFirstRank(info), [&] {
      if (!simulation || this->GetMTime() > this->SimulationStart || time < simulation->Time()) {
        simulation.reset();
        simulation = StartSimulation(*this, reporter.Part(0.0, 0.1));
        this->SimulationStart.Modified();
      }
      // Every process solves the whole problem, so each keeps to one core.
      const bool shared = Pipeline::GetUpdateNumberOfPieces(info) > 1;
      simulation->Advance(time, shared ? 1 : 0, reporter.Part(0.1, 1.0));
    });

    vtkImageData* output = vtkImageData::GetData(info);
    simulation->Write(info->Get(Pipeline::UPDATE_EXTENT()), this->ComputeGradient, output);
    if (animated) {
      output->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), time);
      this->Simulation = std::move(simulation);
    }
  });
}
