// Between VTK's datasets and libsiac's finite element meshes.
#ifndef SIAC_PLUGIN_FE_MESH_H
#define SIAC_PLUGIN_FE_MESH_H

#include "support/Error.h"

#include <siac/fe_meshing.h>

#include <memory>

class vtkDataSet;
class vtkUnstructuredGrid;

namespace siac_plugin {

using FEMesh = std::shared_ptr<siac_fe_mesh>;

// Calls one of the siac_fe_mesh_create functions.
template <typename Function, typename... Arguments>
FEMesh MakeFEMesh(Function function, Arguments... arguments) {
  siac_fe_mesh* mesh = nullptr;
  Call(function, arguments..., &mesh);
  return {mesh, siac_fe_mesh_destroy};
}

// Leaves out ghost and blanked cells. The mesh's nodes are the dataset's points, in their order.
FEMesh ReadFEMesh(vtkDataSet* dataset);

void WriteFEMesh(const siac_fe_mesh& mesh, vtkUnstructuredGrid* grid);

} // namespace siac_plugin

#endif
