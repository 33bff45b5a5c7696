// Newer VTKs keep cells in arrays of any storage. These stand in for them.
#include "convert/Views.h"
#include "support/Compatibility.h"
#include "support/Error.h"

#include <gtest/gtest.h>
#include <vtkCellArray.h>
#include <vtkIntArray.h>
#include <vtkSOADataArrayTemplate.h>
#include <vtkTypeInt64Array.h>
#include <vtkUnstructuredGrid.h>

using namespace siac_plugin;

namespace {

using Values = std::vector<int64_t>;
using Array = vtkSmartPointer<vtkDataArray>;

// Like an implicit array, it has values but no memory to point at.
template <typename Number> class Computed : public vtkSOADataArrayTemplate<Number> {
public:
  static Computed* New() {
    auto* array = new Computed;
    array->InitializeObjectBase();
    return array;
  }
  void* GetVoidPointer(vtkIdType) override { return nullptr; }
};

template <typename Storage> Array Make(const Values& values) {
  Array array = vtkSmartPointer<Storage>::New();
  array->SetNumberOfTuples(static_cast<vtkIdType>(values.size()));
  for (size_t i = 0; i < values.size(); ++i) {
    array->SetComponent(static_cast<vtkIdType>(i), 0, static_cast<double>(values[i]));
  }
  return array;
}

template <typename Number> Values Read(const void* data, int64_t count) {
  const auto* first = static_cast<const Number*>(data);
  return first ? Values(first, first + count) : Values();
}

Values Indices(const siac_cells& cells, const void* data, int64_t count) {
  return cells.index_size == 4 ? Read<int32_t>(data, count) : Read<int64_t>(data, count);
}

const Values Offsets{0, 4, 8};
const Values Connectivity{0, 1, 2, 3, 7, 6, 5, 4};
const Values Types{9, 70};

TEST(Views, ReadCellsFromArraysOfAnyStorageAndWidth) {
  const auto storages = {Make<vtkIntArray>, Make<vtkTypeInt64Array>, Make<Computed<int>>,
                         Make<Computed<long long>>, Make<vtkUnsignedCharArray>};
  for (const auto offsets : storages) {
    for (const auto connectivity : storages) {
      for (const auto types : {Make<vtkUnsignedCharArray>, Make<Computed<unsigned char>>}) {
        Views views;
        siac_cells cells = siac_cells_defaults();
        views.Topology(offsets(Offsets), connectivity(Connectivity), types(Types), &cells);
        EXPECT_EQ(Indices(cells, cells.offsets, cells.cell_count + 1), Offsets);
        EXPECT_EQ(Indices(cells, cells.connectivity, cells.connectivity_count), Connectivity);
        EXPECT_EQ(Read<unsigned char>(cells.types, cells.cell_count), Types);
      }
    }
  }
}

TEST(Views, DoNotCopyPlainConnectivityBesideComputedOffsets) {
  for (const auto& [offsets, connectivity] :
       {std::pair(Make<Computed<int>>(Offsets), Make<vtkIntArray>(Connectivity)),
        std::pair(Make<Computed<long long>>(Offsets), Make<vtkTypeInt64Array>(Connectivity))}) {
    Views views;
    siac_cells cells = siac_cells_defaults();
    views.Topology(offsets, connectivity, Make<vtkUnsignedCharArray>(Types), &cells);
    EXPECT_EQ(cells.connectivity, connectivity->GetVoidPointer(0));
  }
}

TEST(Views, KeepIndicesBeyond32BitsAndRefuseMissingTypes) {
  const Values large{0, (int64_t{1} << 40) + 1};
  const Array offsets = Make<vtkIntArray>({0, 2});
  const Array connectivity = Make<Computed<long long>>(large);
  Views views;
  siac_cells cells = siac_cells_defaults();
  views.Topology(offsets, connectivity, Make<vtkUnsignedCharArray>({3}), &cells);
  EXPECT_EQ(Indices(cells, cells.connectivity, 2), large);
  EXPECT_THROW(views.Topology(offsets, connectivity, nullptr, &cells), Error);
}

// From VTK 9.6, these very calls give implicit offsets and constant types.
TEST(Views, ReadAGridOfOneCellTypeAndSize) {
  for (const auto storage : {Make<vtkIntArray>, Make<vtkTypeInt64Array>}) {
    const vtkNew<vtkPoints> points;
    const vtkNew<vtkCellArray> lists;
    const vtkNew<vtkUnstructuredGrid> grid;
    points->SetNumberOfPoints(8);
    ASSERT_TRUE(lists->SetData(4, storage(Connectivity)));
    grid->SetPoints(points);
    grid->SetCells(VTK_QUAD, lists);
    Views views;
    const siac_cells cells = views.Cells(grid);
    EXPECT_EQ(Indices(cells, cells.offsets, cells.cell_count + 1), Offsets);
    EXPECT_EQ(Indices(cells, cells.connectivity, cells.connectivity_count), Connectivity);
    EXPECT_EQ(Read<unsigned char>(cells.types, cells.cell_count), Values(2, VTK_QUAD));
  }
}

TEST(Compatibility, TakesCellTypesFromTheGetterThatKnowsEveryArray) {
  struct NewerGrid {
    Array Held = Make<Computed<unsigned char>>(Types);
    vtkDataArray* GetCellTypes() const { return this->Held; }
    static vtkUnsignedCharArray* GetCellTypesArray() { return nullptr; }
  } grid;
  EXPECT_EQ(CellTypesOf(&grid), grid.Held.Get());
}

} // namespace
