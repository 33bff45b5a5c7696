// A VTK dataset as a mesh of continuous finite elements.
#ifndef SIAC_PLUGIN_FE_MESH_H
#define SIAC_PLUGIN_FE_MESH_H

#include <siac/fe_mesh.h>

#include <array>
#include <string>
#include <vector>

class vtkDataSet;
class vtkUnstructuredGrid;

namespace siac_plugin {

// The arrays of a siac_fe_mesh. Its nodes are the dataset's points, in their order.
struct FEMesh {
  std::vector<double> Coordinates;
  std::vector<uint8_t> Types;
  std::vector<int64_t> Connectivity;

  int64_t NodeCount() const { return static_cast<int64_t>(this->Coordinates.size() / 3); }
  siac_fe_mesh View(const std::array<bool, 3>& periodic) const;
  bool operator==(const FEMesh& other) const;
};

// Of a siac_fe_cell.
int NodesIn(uint8_t type);

// The cells of the highest dimension, without ghost and blanked ones. Throws Error if one of them
// is no finite element.
FEMesh ReadFEMesh(vtkDataSet* dataset);

// Throws Error for DG data, whose cells have points of their own. Returns a warning if the mesh
// has seams or hanging nodes, and otherwise nothing.
std::string CheckConnections(const FEMesh& mesh);

void WriteFEMesh(const siac_fe_mesh& mesh, vtkUnstructuredGrid* grid);

} // namespace siac_plugin

#endif
