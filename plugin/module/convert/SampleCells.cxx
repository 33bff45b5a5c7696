#include "convert/SampleCells.h"

#include "support/Error.h"
#include "support/Memory.h"

#include <siac/filtering.h>

#include <vtkCellArray.h>
#include <vtkDoubleArray.h>
#include <vtkIdTypeArray.h>
#include <vtkNew.h>
#include <vtkPoints.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>
#include <vtkVersionMacros.h>

#include <algorithm>
#include <array>

namespace siac_plugin {
namespace {

static_assert(sizeof(vtkIdType) == sizeof(int64_t), "libsiac writes the cells in place");

struct CellArrays {
  // The counts are of points, cells, and entries of the connectivity.
  CellArrays(const std::array<int64_t, 3>& counts, const Reporter& reporter) {
    const auto total = static_cast<int64_t>(reporter.Ranks().Sum(static_cast<double>(counts[1])));
    RequireMemory(24.0 * counts[0] + 9.0 * counts[1] + 8.0 * counts[2],
                  Text("An output of ", total, " cells"),
                  "Lower SamplesPerElement for linear cells, or view a slice with SIAC Probe",
                  reporter.Ranks().Peers());
    this->PointArray->SetNumberOfComponents(3);
    this->Points = static_cast<double*>(AllocateTuples(this->PointArray, counts[0]));
    this->Offsets = static_cast<int64_t*>(AllocateTuples(this->OffsetArray, counts[1] + 1));
    this->Types = static_cast<unsigned char*>(AllocateTuples(this->TypeArray, counts[1]));
    this->Connectivity = static_cast<int64_t*>(AllocateTuples(this->ConnectivityArray, counts[2]));
  }

  void AttachTo(vtkUnstructuredGrid* output) const {
    vtkNew<vtkPoints> points;
    vtkNew<vtkCellArray> cells;
    points->SetData(this->PointArray);
    cells->SetData(this->OffsetArray, this->ConnectivityArray);
    output->SetPoints(points);
    output->SetCells(this->TypeArray, cells);
  }

  vtkNew<vtkDoubleArray> PointArray;
  vtkNew<vtkIdTypeArray> OffsetArray;
  vtkNew<vtkIdTypeArray> ConnectivityArray;
  vtkNew<vtkUnsignedCharArray> TypeArray;
  double* Points;
  int64_t* Offsets;
  int64_t* Connectivity;
  unsigned char* Types;
};

// libsiac's wedges are left-handed, as VTK's were before its version 9.7.
constexpr bool kWedgesAreRightHanded = 100 * VTK_MAJOR_VERSION + VTK_MINOR_VERSION >= 907;

void TurnWedges(const CellArrays& arrays, int64_t cells) {
  for (int64_t cell = 0; cell < cells; ++cell) {
    if (arrays.Types[cell] == VTK_WEDGE) {
      int64_t* corners = arrays.Connectivity + arrays.Offsets[cell];
      std::swap(corners[1], corners[2]);
      std::swap(corners[4], corners[5]);
    }
  }
}

} // namespace

void DivideElements(siac_dataset* dataset, int samplesPerElement, const Reporter& reporter,
                    vtkUnstructuredGrid* output) {
  const siac_execution execution = reporter.Execution();
  std::array<int64_t, 3> counts{};
  Call(siac_dataset_count_cells, dataset, samplesPerElement, counts.data(), &execution);
  const CellArrays arrays(counts, reporter);
  Call(siac_dataset_write_cells, dataset, samplesPerElement, arrays.Points, arrays.Offsets,
       arrays.Connectivity, arrays.Types, &execution);
  if (kWedgesAreRightHanded) {
    TurnWedges(arrays, counts[1]);
  }
  arrays.AttachTo(output);
}

void CopyAsCells(vtkDataSet* structured, const int extent[6], const Reporter& reporter,
                 vtkUnstructuredGrid* output) {
  std::array<int64_t, 3> sizes{1, 1, 1}; // of the axes that have cells
  std::array<int64_t, 3> strides{0, 0, 0};
  int dimension = 0;
  int64_t points = 1;
  for (int low = 0; low < 6; low += 2) {
    const int64_t count = std::max(extent[low + 1] - extent[low] + 1, 0);
    if (count > 1) {
      sizes[dimension] = count - 1;
      strides[dimension++] = points;
    }
    points *= count;
  }
  const int64_t cells = points > 0 ? sizes[0] * sizes[1] * sizes[2] : 0;
  const int corners = 1 << dimension;
  const CellArrays arrays({points, cells, cells * corners}, reporter);
  for (int64_t point = 0; point < points; ++point) {
    structured->GetPoint(point, arrays.Points + 3 * point);
  }
  std::fill_n(arrays.Types, cells,
              std::array{VTK_VERTEX, VTK_LINE, VTK_QUAD, VTK_HEXAHEDRON}[dimension]);
  arrays.Offsets[0] = 0;
  for (int64_t cell = 0; cell < cells; ++cell) {
    const int64_t first = cell % sizes[0] * strides[0] + cell / sizes[0] % sizes[1] * strides[1] +
                          cell / sizes[0] / sizes[1] * strides[2];
    for (int c = 0; c < corners; ++c) {
      arrays.Connectivity[cell * corners + c] = first + ((c ^ c >> 1) & 1) * strides[0] +
                                                (c >> 1 & 1) * strides[1] + (c >> 2) * strides[2];
    }
    arrays.Offsets[cell + 1] = (cell + 1) * corners;
  }
  arrays.AttachTo(output);
}

} // namespace siac_plugin
