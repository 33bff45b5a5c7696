#include "dgsolver/DGSimulation.h"

#include "common/Description.h"
#include "common/Error.h"
#include "common/Reporter.h"
#include "vtkDGSolver.h"

#include <vtkDoubleArray.h>
#include <vtkImageData.h>
#include <vtkPointData.h>

#include <algorithm>

namespace siac_plugin {
namespace {

// One for each axis of the grid. Sets the problem's components, and points it at them.
std::vector<SquareMatrix> ReadMatrices(vtkDGSolver& settings, const ElementLattice& lattice,
                                       siac_problem& problem) {
  const char* const texts[] = {settings.GetMatrixX(), settings.GetMatrixY(), settings.GetMatrixZ()};
  std::vector<SquareMatrix> matrices;
  problem.components = 0;
  for (int axis = 0; axis < lattice.Grid.dimension; ++axis) {
    const std::string property = Text("Matrix", "XYZ"[lattice.SpaceAxis[axis]]);
    const SquareMatrix& matrix = matrices.emplace_back(property, texts[lattice.SpaceAxis[axis]]);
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

vtkDoubleArray* AddZeroedArray(vtkImageData* image, const char* name, int width) {
  vtkNew<vtkDoubleArray> array;
  array->SetName(name);
  array->SetNumberOfComponents(width);
  if (!array->Allocate(image->GetNumberOfPoints() * width)) {
    throw std::bad_alloc();
  }
  array->SetNumberOfTuples(image->GetNumberOfPoints());
  array->Fill(0.0);
  image->GetPointData()->AddArray(array);
  return array;
}

// Calls visit(element of the whole lattice, point of the image).
template <typename Visit>
void ForEachElement(const ElementLattice& lattice, const int extent[6], Visit visit) {
  const vtkIdType row = lattice.Extent[1] + 1;
  const vtkIdType column = lattice.Extent[3] + 1;
  vtkIdType point = 0;
  for (int z = extent[4]; z <= extent[5]; ++z) {
    for (int y = extent[2]; y <= extent[3]; ++y) {
      for (int x = extent[0]; x <= extent[1]; ++x) {
        visit(x + row * (y + column * z), point++);
      }
    }
  }
}

} // namespace

DGSimulation::DGSimulation(vtkDGSolver& settings, const Reporter& reporter)
    : Lattice(settings), Element(siac_element_defaults(settings.GetDegree())) {
  this->Element.space = static_cast<siac_space>(settings.GetSpace());
  siac_problem problem = siac_problem_defaults();
  problem.equation = static_cast<siac_equation>(settings.GetEquation());
  problem.diffusion = settings.GetDiffusion();
  problem.reaction = settings.GetReaction();
  for (int axis = 0; axis < this->Lattice.Grid.dimension; ++axis) {
    problem.velocity[axis] = settings.GetVelocity()[this->Lattice.SpaceAxis[axis]];
  }
  std::vector<SquareMatrix> matrices;
  if (problem.equation == SIAC_EQUATION_LINEAR_SYSTEM) {
    matrices = ReadMatrices(settings, this->Lattice, problem);
  }
  if (problem.equation != SIAC_EQUATION_BURGERS) {
    problem.speed = this->Read("Speed", settings.GetSpeed(), 1);
  }
  problem.source = this->Read("SourceTerm", settings.GetSourceTerm(), problem.components);
  problem.boundary = this->Read("BoundaryValue", settings.GetBoundaryValue(), problem.components);
  problem.initial =
      this->Read("InitialCondition", settings.GetInitialCondition(), problem.components);
  if (!problem.initial.evaluate) {
    throw Error("InitialCondition is empty. Give a formula in x, y and z, such as sin(2*pi*x).");
  }

  const siac_solver_options options = ReadOptions(settings);
  const siac_execution execution = reporter.Execution();
  siac_solver* solver = nullptr;
  this->BlameFormulas([&] {
    Call(siac_solver_create, &this->Lattice.Grid, &this->Element, &problem, &options, &execution,
         &solver);
  });
  this->Solver.reset(solver);
}

siac_formula DGSimulation::Read(const char* property, const char* text, int components) {
  return this->Formulas.emplace_back(property, text, components, this->Lattice).Formula();
}

void DGSimulation::BlameFormulas(const std::function<void()>& call) const {
  try {
    call();
  } catch (const Error&) {
    for (const FormulaList& formulas : this->Formulas) {
      formulas.ThrowIfFailed();
    }
    throw;
  }
}

void DGSimulation::Advance(double time, int threads, const Reporter& reporter) {
  siac_execution execution = reporter.Execution();
  execution.threads = threads;
  this->BlameFormulas([&] { Call(siac_solver_advance, this->Solver.get(), time, &execution); });
}

void DGSimulation::Write(const int extent[6], bool withGradient, vtkImageData* image) const {
  int box[6];
  for (int i = 0; i < 6; ++i) {
    box[i] = i % 2 ? std::min(extent[i], this->Lattice.Extent[i]) : std::max(extent[i], 0);
  }
  image->SetExtent(box);
  image->SetOrigin(this->Lattice.Origin);
  image->SetSpacing(this->Lattice.Spacing);
  DescribeElement(this->Element, this->Lattice.Grid.dimension, image->GetFieldData());
  DescribePeriodicity(this->Lattice.Periodic, image->GetFieldData());

  const siac_grid& grid = this->Lattice.Grid;
  siac_coefficients solution = siac_coefficients_defaults(nullptr);
  int modes = 0;
  Call(siac_solver_solution, this->Solver.get(), &solution);
  Call(siac_element_modes, &this->Element, grid.dimension, &modes, nullptr);
  const int width = solution.components * modes;
  double* u = AddZeroedArray(image, "u", width)->GetPointer(0);
  ForEachElement(this->Lattice, box, [&](vtkIdType element, vtkIdType point) {
    std::copy_n(static_cast<const double*>(solution.data) + element * width, width,
                u + point * width);
  });
  if (!withGradient) {
    return;
  }
  double* q = AddZeroedArray(image, "q", 3 * width)->GetPointer(0);
  std::vector<double> slope(grid.elements[0] * grid.elements[1] * grid.elements[2] * width);
  for (int axis = 0; axis < grid.dimension; ++axis) {
    this->BlameFormulas(
        [&] { Call(siac_solver_gradient, this->Solver.get(), axis, slope.data()); });
    ForEachElement(this->Lattice, box, [&](vtkIdType element, vtkIdType point) {
      for (int first = 0; first < width; first += modes) {
        std::copy_n(&slope[element * width + first], modes,
                    q + 3 * (point * width + first) + this->Lattice.SpaceAxis[axis] * modes);
      }
    });
  }
}

} // namespace siac_plugin
