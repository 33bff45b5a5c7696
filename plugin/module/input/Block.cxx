#include "input/Block.h"

#include "common/Error.h"
#include "input/Values.h"

#include <siac/lattice.h>

#include <vtkDataArray.h>
#include <vtkImageData.h>
#include <vtkMatrix3x3.h>
#include <vtkRectilinearGrid.h>
#include <vtkStructuredGrid.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace siac_plugin {
namespace {

// Files often hold a rotation to six digits.
constexpr double DirectionTolerance = 1e-5;

void ReadImage(vtkImageData* image, Block& block) {
  vtkMatrix3x3* direction = image->GetDirectionMatrix();
  std::copy_n(direction->GetData(), 9, block.Direction.begin());
  std::array<double, 9> transpose{};
  std::array<double, 9> product{};
  vtkMatrix3x3::Transpose(block.Direction.data(), transpose.data());
  vtkMatrix3x3::Multiply3x3(transpose.data(), block.Direction.data(), product.data());
  for (int entry = 0; entry < 9; ++entry) {
    if (!(std::abs(product[entry] - (entry % 4 == 0 ? 1 : 0)) <= DirectionTolerance)) {
      throw Error("The image's direction matrix skews or scales it. Give an orthonormal one, and "
                  "put any scale in the spacing.");
    }
  }
  std::array<double, 9> inverse{};
  std::array<double, 3> origin{};
  vtkMatrix3x3::Invert(block.Direction.data(), inverse.data());
  vtkMatrix3x3::MultiplyPoint(inverse.data(), image->GetOrigin(), origin.data());
  const int* extent = image->GetExtent();
  for (int axis = 0; axis < 3; ++axis) {
    for (int64_t index = extent[2 * axis]; index <= extent[2 * axis + 1]; ++index) {
      block.Coordinates[axis].push_back(origin[axis] + index * image->GetSpacing()[axis]);
    }
  }
  // Origins and spacings are often rounded to floats, and then blocks do not quite line up.
  block.Rounding = std::numeric_limits<float>::epsilon();
}

void ReadRectilinear(vtkRectilinearGrid* grid, Block& block) {
  const std::array<vtkDataArray*, 3> arrays{grid->GetXCoordinates(), grid->GetYCoordinates(),
                                            grid->GetZCoordinates()};
  for (int axis = 0; axis < 3; ++axis) {
    const int count = grid->GetDimensions()[axis];
    const vtkIdType given = arrays[axis] ? arrays[axis]->GetNumberOfTuples() : 0;
    if (count > 1 && given < count) {
      throw Error("The rectilinear grid has ", given, " coordinates for ", count,
                  " points along an axis. The file is damaged: write it again.");
    }
    for (int index = 0; index < count; ++index) {
      block.Coordinates[axis].push_back(given > 0 ? arrays[axis]->GetComponent(index, 0) : 0.0);
    }
    if (count > 1) {
      block.Rounding = std::max(block.Rounding, Values::Of(arrays[axis]).Rounding());
    }
  }
}

void ReadStructured(vtkStructuredGrid* grid, Block& block) {
  std::array<int64_t, 3> counts{};
  std::array<double*, 3> coordinates{};
  const int* extent = grid->GetExtent();
  for (int axis = 0; axis < 3; ++axis) {
    counts[axis] = std::max<int64_t>(int64_t{extent[2 * axis + 1]} - extent[2 * axis] + 1, 0);
    block.Coordinates[axis].resize(counts[axis]);
    coordinates[axis] = block.Coordinates[axis].data();
  }
  const Values points = Values::Of(grid->GetPoints()->GetData());
  if (static_cast<double>(counts[0]) * counts[1] * counts[2] != points.Tuples) {
    throw Error("The structured grid's points do not match its extent. The file is damaged: write "
                "it again.");
  }
  block.Rounding = points.Rounding();
  Call(siac_lattice_separate, points.Data.get(), points.Type, counts.data(), block.Rounding,
       block.Direction.data(), coordinates.data());
}

// A line or a plane along x, y and z gets those axes, whichever of its indices are the long ones.
void AlignFlatGrid(Block& block) {
  std::array<int, 3> target{};
  int previous = -1;
  for (int axis = 0; axis < 3; ++axis) {
    int& row = target[axis];
    for (row = 0; row < 3 && block.Direction[3 * row + axis] != 1.0;) {
      ++row;
    }
    const bool exists = block.Coordinates[axis].size() > 1;
    if (row == 3 || (exists && row < previous)) {
      return;
    }
    previous = exists ? row : previous;
  }
  const auto coordinates = block.Coordinates;
  for (int axis = 0; axis < 3; ++axis) {
    block.Coordinates[target[axis]] = coordinates[axis];
  }
  block.Direction = {1, 0, 0, 0, 1, 0, 0, 0, 1};
}

void FlipDecreasingAxes(Block& block) {
  for (int axis = 0; axis < 3; ++axis) {
    std::vector<double>& coordinates = block.Coordinates[axis];
    if (coordinates.back() < coordinates.front()) {
      std::transform(coordinates.begin(), coordinates.end(), coordinates.begin(), std::negate<>());
      for (int row = 0; row < 3; ++row) {
        block.Direction[3 * row + axis] = 0.0 - block.Direction[3 * row + axis];
      }
    }
  }
}

} // namespace

Block::Block(vtkDataSet* dataSet) {
  if (auto* image = vtkImageData::SafeDownCast(dataSet)) {
    ReadImage(image, *this);
  } else if (auto* grid = vtkRectilinearGrid::SafeDownCast(dataSet)) {
    ReadRectilinear(grid, *this);
  } else {
    ReadStructured(vtkStructuredGrid::SafeDownCast(dataSet), *this);
    AlignFlatGrid(*this);
  }
  FlipDecreasingAxes(*this);
}

Block::Block(Parcel& parcel)
    : Direction(parcel.Take<decltype(Direction)>()), Rounding(parcel.Take<double>()) {
  for (std::vector<double>& coordinates : this->Coordinates) {
    coordinates = parcel.Take<std::vector<double>>();
  }
}

void Block::PutIn(Parcel& parcel) const {
  parcel.Put(this->Direction).Put(this->Rounding);
  for (const std::vector<double>& coordinates : this->Coordinates) {
    parcel.Put(coordinates);
  }
}

int Block::Dimension() const {
  return static_cast<int>(std::count_if(this->Coordinates.begin(), this->Coordinates.end(),
                                        [](const std::vector<double>& x) { return x.size() > 1; }));
}

} // namespace siac_plugin
