#include "dgsolver/DGSimulation.h"

#include "convert/Description.h"
#include "pipeline/Reporter.h"
#include "support/Error.h"
#include "support/Memory.h"

#include <vtkDoubleArray.h>
#include <vtkImageData.h>
#include <vtkPointData.h>

#include <algorithm>

namespace siac_plugin {
namespace {

vtkDoubleArray* AddZeroedArray(vtkImageData* image, const char* name, int width) {
  vtkNew<vtkDoubleArray> array;
  array->SetName(name);
  array->SetNumberOfComponents(width);
  AllocateTuples(array, image->GetNumberOfPoints());
  array->Fill(0.0);
  image->GetPointData()->AddArray(array);
  return array;
}

// Calls visit(element of the whole grid, point of the image).
template <typename Visit>
void ForEachElement(const ElementImage& layout, const int extent[6], Visit visit) {
  const vtkIdType row = layout.Extent[1] + 1;
  const vtkIdType column = layout.Extent[3] + 1;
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

void DGSimulation::Start(const siac_problem& problem, const siac_solver_options& options,
                         const Reporter& reporter) {
  const siac_execution execution = reporter.Execution();
  siac_solver* solver = nullptr;
  this->BlameFormulas([&] {
    Call(siac_solver_create, &this->Layout.Grid, &this->Element, &problem, &options, &execution,
         &solver);
  });
  this->Solver.reset(solver);
}

siac_formula DGSimulation::Read(const char* property, const char* text, int components) {
  return this->Formulas.emplace_back(property, text, components, this->Layout).Formula();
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
    box[i] = i % 2 ? std::min(extent[i], this->Layout.Extent[i]) : std::max(extent[i], 0);
  }
  image->SetExtent(box);
  image->SetOrigin(this->Layout.Origin);
  image->SetSpacing(this->Layout.Spacing);
  DescribeElement(this->Element, this->Layout.Grid.dimension, image->GetFieldData());
  DescribePeriodicity(this->Layout.Periodic, image->GetFieldData());

  const siac_grid& grid = this->Layout.Grid;
  siac_coefficients solution = siac_coefficients_defaults(nullptr);
  int modes = 0;
  Call(siac_solver_solution, this->Solver.get(), &solution);
  Call(siac_element_modes, &this->Element, grid.dimension, &modes, nullptr);
  const int width = solution.components * modes;
  double* u = AddZeroedArray(image, "u", width)->GetPointer(0);
  ForEachElement(this->Layout, box, [&](vtkIdType element, vtkIdType point) {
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
    ForEachElement(this->Layout, box, [&](vtkIdType element, vtkIdType point) {
      for (int first = 0; first < width; first += modes) {
        std::copy_n(&slope[element * width + first], modes,
                    q + 3 * (point * width + first) + this->Layout.SpaceAxis[axis] * modes);
      }
    });
  }
}

} // namespace siac_plugin
