#include "convert/Blanking.h"

#include <vtkDataSetAttributes.h>
#include <vtkIdList.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkUnsignedCharArray.h>

#include <array>

namespace siac_plugin {
namespace {

constexpr unsigned char HiddenCell = vtkDataSetAttributes::HIDDENCELL;

// Whether a hidden cell touches this one from below along a diagonal, given as a bit for each axis,
// while none does along those axes.
bool IsInNotch(const unsigned char* cell, const std::array<vtkIdType, 3>& strides, int diagonal) {
  const unsigned char* across = cell;
  for (int axis = 0; axis < 3; ++axis) {
    if (diagonal >> axis & 1) {
      across -= strides[axis];
      if (cell[-strides[axis]] & HiddenCell) {
        return false;
      }
    }
  }
  return (*across & HiddenCell) != 0;
}

// VTK's volume rendering looks for hidden cells below a point only along the axes, but interpolates
// along the diagonals too. It would draw the NaNs in each notch of a stepped wall as a streak.
void HideNotches(unsigned char* cells, const int counts[3]) {
  const std::array<vtkIdType, 3> strides{1, counts[0], vtkIdType{counts[0]} * counts[1]};
  // Backwards, so that the cells below are still as they were.
  for (vtkIdType cell = strides[2] * counts[2] - 1; cell >= 0; --cell) {
    const int hasBelow = (cell % counts[0] > 0 ? 1 : 0) |
                         (cell % strides[2] >= strides[1] ? 2 : 0) | (cell >= strides[2] ? 4 : 0);
    for (const int diagonal : {3, 5, 6, 7}) {
      if ((diagonal & hasBelow) == diagonal && IsInNotch(cells + cell, strides, diagonal)) {
        cells[cell] |= HiddenCell;
      }
    }
  }
}

} // namespace

void HideOutside(const unsigned char* inside, vtkImageData* image) {
  unsigned char* points = image->AllocatePointGhostArray()->GetPointer(0);
  unsigned char* cells = image->AllocateCellGhostArray()->GetPointer(0);
  const vtkNew<vtkIdList> around;
  for (vtkIdType point = 0, count = image->GetNumberOfPoints(); point < count; ++point) {
    if (!inside[point]) {
      points[point] |= vtkDataSetAttributes::HIDDENPOINT;
      image->GetPointCells(point, around);
      for (const vtkIdType cell : *around) {
        cells[cell] |= HiddenCell;
      }
    }
  }
  if (image->GetDataDimension() == 3) {
    int counts[3];
    image->GetCellDims(counts);
    HideNotches(cells, counts);
  }
}

} // namespace siac_plugin
