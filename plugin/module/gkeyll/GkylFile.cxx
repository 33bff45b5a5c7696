#include "gkeyll/GkylFile.h"

#include "convert/Description.h"
#include "pipeline/Reporter.h"
#include "support/Error.h"
#include "support/Memory.h"

#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkImageData.h>
#include <vtkNew.h>

#include <algorithm>
#include <optional>
#include <vector>

namespace siac_plugin {
namespace {

// VTK finds arrays by searching their names, so that a file of millions would hang it.
constexpr int MaxFields = 4096;

// Nothing for an empty extent. One that is flat along an axis gets the layer of cells beside it,
// because an image without them would have lost that axis.
std::optional<siac_box> CellsCovering(const int extent[6], const siac_grid& grid) {
  siac_box box{{0, 0, 0}, {1, 1, 1}};
  for (int axis = 0; axis < grid.dimension; ++axis) {
    if (extent[2 * axis] > extent[2 * axis + 1]) {
      return std::nullopt;
    }
    const int64_t cells = grid.elements[axis];
    const int64_t first = std::clamp<int64_t>(extent[2 * axis], 0, cells - 1);
    box.first[axis] = first;
    box.count[axis] = std::clamp<int64_t>(extent[2 * axis + 1], first + 1, cells) - first;
  }
  return box;
}

std::array<int, 6> ExtentOf(const siac_box& box, int dimension) {
  std::array<int, 6> extent{};
  for (int axis = 0; axis < dimension; ++axis) {
    extent[2 * axis] = static_cast<int>(box.first[axis]);
    extent[2 * axis + 1] = static_cast<int>(box.first[axis] + box.count[axis]);
  }
  return extent;
}

// "Mean", "P1(x)", "P1(x)P2(y)": ParaView would otherwise call three modes X, Y and Z.
void NameModes(const siac_gkyl_info& info, vtkDataArray* array) {
  std::vector<int> modes(3 * info.modes);
  int count = 0;
  Call(siac_element_modes, info.element, info.grid->dimension, &count, modes.data());
  for (int mode = 0; count > 1 && mode < count; ++mode) {
    std::string name = mode == 0 ? "Mean" : "";
    for (int axis = 0; axis < 3; ++axis) {
      if (modes[3 * mode + axis] > 0) {
        name += Text("P", modes[3 * mode + axis], "(", "xyz"[axis], ")");
      }
    }
    array->SetComponentName(mode, name.c_str());
  }
}

} // namespace

GkylFile::GkylFile(const std::string& path, const siac_gkyl_options& options) {
  siac_gkyl* file = nullptr;
  siac_error error{};
  if (siac_gkyl_open(path.c_str(), &options, &file, &error) != SIAC_OK) {
    throw ErrorOf(error, path + ": ");
  }
  this->Handle.reset(file);
  if (this->Info().fields > MaxFields) {
    throw Error(path, ": The file holds ", this->Info().fields, " fields, and the limit is ",
                MaxFields, ". Select some with postgkyl.");
  }
}

ImageGeometry GkylFile::Geometry() const {
  const siac_grid& grid = *this->Info().grid;
  ImageGeometry geometry;
  geometry.Extent.fill(0);
  for (int axis = 0; axis < grid.dimension; ++axis) {
    geometry.Extent[2 * axis + 1] = static_cast<int>(grid.elements[axis]);
    geometry.Origin[axis] = grid.lower[axis];
    geometry.Spacing[axis] = (grid.upper[axis] - grid.lower[axis]) / grid.elements[axis];
  }
  return geometry;
}

std::string GkylFile::Warning() const {
  return WarningOf(siac_gkyl_warning, this->Handle.get());
}

void GkylFile::Read(const int extent[6], vtkImageData* image, const Reporter& reporter) const {
  const siac_gkyl_info& info = this->Info();
  const std::optional<siac_box> box = CellsCovering(extent, *info.grid);
  ImageGeometry geometry = this->Geometry();
  geometry.Extent = box ? ExtentOf(*box, info.grid->dimension) : ImageGeometry().Extent;
  image->SetExtent(geometry.Extent.data());
  image->SetOrigin(geometry.Origin.data());
  image->SetSpacing(geometry.Spacing.data());
  DescribeElement(*info.element, info.grid->dimension, image->GetFieldData());

  const vtkIdType cells = image->GetNumberOfCells();
  RequireMemory(static_cast<double>(cells) * info.fields * info.modes * sizeof(double),
                "Reading the file", "Run ParaView on more nodes, or select a part with postgkyl");
  std::vector<double*> fields;
  for (int field = 0; field < info.fields; ++field) {
    vtkNew<vtkDoubleArray> array;
    array->SetName(Text("f", field).c_str());
    array->SetNumberOfComponents(info.modes);
    fields.push_back(static_cast<double*>(AllocateTuples(array, cells)));
    NameModes(info, array);
    image->GetCellData()->AddArray(array);
  }
  // ParaView colours by the active scalars' magnitude, which means nothing for several modes.
  if (info.modes == 1) {
    image->GetCellData()->SetActiveScalars("f0");
  }
  if (box) {
    const siac_execution execution = reporter.Execution();
    Call(siac_gkyl_read, this->Handle.get(), &*box, fields.data(), &execution);
  }
}

} // namespace siac_plugin
