// VTK's datasets and arrays as libsiac's structs, in place wherever their storage allows.
#ifndef SIAC_PLUGIN_VIEWS_H
#define SIAC_PLUGIN_VIEWS_H

#include <siac/dataset.h>

#include <vtkDataArray.h>
#include <vtkSmartPointer.h>

#include <vector>

class vtkCellArray;
class vtkDataSet;

namespace siac_plugin {

// An image, a rectilinear grid or a structured grid.
bool IsStructured(vtkDataSet* dataSet);

// Of an unstructured grid or polygonal data, in the order in which they number their cells.
std::vector<vtkCellArray*> CellListsOf(vtkDataSet* dataSet);

// The ghost marks, of any type; or null.
vtkDataArray* GhostsOf(vtkDataSet* dataSet, siac_centring centring);

// Keeps alive all that its views point to. Its methods throw Error for a damaged dataset.
class Views {
public:
  siac_block Block(vtkDataSet* dataSet);
  siac_cells Cells(vtkDataSet* dataSet);
  // Fills in all that describes the cells but their points. The arrays may be of any storage, such
  // as the implicit offsets and constant types of newer VTKs. Only plain ones are not copied.
  void Topology(vtkDataArray* offsets, vtkDataArray* connectivity, vtkDataArray* types,
                siac_cells* cells);
  // Floats or doubles, tuple by tuple. Anything else is copied into doubles.
  const void* Numbers(vtkDataArray* array, siac_type* type, bool asDoubles = false);

private:
  const void* Keep(vtkDataArray* array);
  template <typename Plain> const void* Copy(vtkDataArray* array);
  const unsigned char* Marks(vtkDataArray* array, vtkIdType expected);

  std::vector<vtkSmartPointer<vtkDataArray>> Kept;
};

} // namespace siac_plugin

#endif
