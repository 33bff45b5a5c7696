#include "fem/Lattice.h"

#include "common/Error.h"

#include <vtkDataArray.h>
#include <vtkImageData.h>
#include <vtkMatrix3x3.h>
#include <vtkRectilinearGrid.h>

#include <algorithm>
#include <cmath>

namespace siac_plugin {
namespace {

// How far the points are from even spacing, in spacings.
double Unevenness(const Lattice::Axis& axis) {
  double worst = 0.0;
  for (size_t i = 0; i < axis.Coordinates.size(); ++i) {
    const double offset = std::abs((axis.Coordinates[i] - axis.Coordinates[0]) / axis.Spacing - i);
    worst = std::isnan(offset) ? INFINITY : std::max(worst, offset);
  }
  return worst;
}

std::optional<Lattice> OfImage(vtkImageData* image) {
  Lattice lattice;
  vtkMatrix3x3* direction = image->GetDirectionMatrix();
  for (int axis = 0; axis < 3; ++axis) {
    for (int other = 0; other <= axis; ++other) {
      double product = 0.0;
      for (int row = 0; row < 3; ++row) {
        product += direction->GetElement(row, axis) * direction->GetElement(row, other);
      }
      // Files round the matrix of a rotation to about six digits.
      if (std::abs(product - (axis == other)) > 1e-5) {
        return std::nullopt;
      }
    }
    lattice.Axes[axis] = {image->GetDimensions()[axis], std::abs(image->GetSpacing()[axis]), {}};
  }
  return lattice;
}

Lattice::Axis ReadAxis(vtkDataArray* coordinates, int points) {
  if (points == 1) {
    return {};
  }
  if (!coordinates || coordinates->GetNumberOfTuples() < points) {
    throw Error("The rectilinear grid has fewer coordinates than points. Repair it.");
  }
  const double span = coordinates->GetComponent(points - 1, 0) - coordinates->GetComponent(0, 0);
  Lattice::Axis axis{points, std::abs(span) / (points - 1), {}};
  for (int i = 0; i < points; ++i) {
    axis.Coordinates.push_back(std::copysign(1.0, span) * coordinates->GetComponent(i, 0));
  }
  if (Unevenness(axis) < 1e-11) {
    axis.Coordinates.clear();
  }
  return axis;
}

} // namespace

bool Lattice::Axis::operator==(const Axis& other) const {
  return this->Points == other.Points && this->Spacing == other.Spacing &&
         this->Coordinates == other.Coordinates;
}

std::optional<Lattice> Lattice::Of(vtkDataSet* dataset) {
  if (dataset->GetNumberOfPoints() < 2 || dataset->HasAnyBlankCells() ||
      dataset->HasAnyBlankPoints()) {
    return std::nullopt;
  }
  if (auto* image = vtkImageData::SafeDownCast(dataset)) {
    return OfImage(image);
  }
  if (auto* grid = vtkRectilinearGrid::SafeDownCast(dataset)) {
    const int* points = grid->GetDimensions();
    return Lattice{{ReadAxis(grid->GetXCoordinates(), points[0]),
                    ReadAxis(grid->GetYCoordinates(), points[1]),
                    ReadAxis(grid->GetZCoordinates(), points[2])}};
  }
  return std::nullopt;
}

Ends Lattice::EndsOf(const double* values, int components, int axis, double tolerance) const {
  int64_t plane = components;
  int64_t slabs = 1;
  for (int other = 0; other < 3; ++other) {
    plane *= other < axis ? this->Axes[other].Points : 1;
    slabs *= other > axis ? this->Axes[other].Points : 1;
  }
  const int64_t points = this->Axes[axis].Points;
  const auto differsFromFirst = [&](int64_t index) {
    for (const double* slab = values; slab < values + slabs * points * plane;
         slab += points * plane) {
      if (!std::equal(slab, slab + plane, slab + index * plane,
                      [=](double a, double b) { return std::abs(a - b) <= tolerance; })) {
        return true;
      }
    }
    return false;
  };
  if (differsFromFirst(points - 1)) {
    return Ends::Distinct;
  }
  return points > 1 && differsFromFirst(1) ? Ends::Repeated : Ends::Either;
}

siac_grid Lattice::Grid(const std::array<bool, 3>& periodic, const std::array<bool, 3>& repeated,
                        int repeatedEnds[3]) const {
  siac_grid grid = siac_grid_defaults();
  grid.dimension = 0;
  for (int index = 0; index < 3; ++index) {
    const Axis& axis = this->Axes[index];
    if (axis.Points == 1) {
      continue;
    }
    const bool wraps = periodic[index] && !repeated[index];
    if (wraps && Unevenness(axis) > 1e-2) {
      throw Error("The points along ", "xyz"[index],
                  " are unevenly spaced and the last plane does not repeat the first, so the "
                  "period is unknown. Append the first plane, or turn the periodicity off.");
    }
    const int at = grid.dimension++;
    grid.periodic[at] = periodic[index];
    grid.elements[at] = axis.Points - (wraps ? 0 : 1);
    grid.upper[at] = grid.elements[at] * axis.Spacing;
    grid.edges[at] = wraps || axis.Coordinates.empty() ? nullptr : axis.Coordinates.data();
    repeatedEnds[at] = repeated[index];
  }
  return grid;
}

} // namespace siac_plugin
