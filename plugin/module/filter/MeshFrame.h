// Between coordinates along the mesh's axes and points in space.
#ifndef SIAC_PLUGIN_MESH_FRAME_H
#define SIAC_PLUGIN_MESH_FRAME_H

#include "input/DGData.h"

class vtkDataSet;

namespace siac_plugin {

// The direction in space of each mesh axis, then of the axes that the mesh lacks.
void GetMeshAxes(const DGMesh& mesh, double axes[3][3]);

// Whether the mesh's axes are x, y and z, as far as it has them.
bool LiesAlongFirstAxes(const DGMesh& mesh);

// What becomes of a point off the plane or line of a mesh. A rejected one gets a NaN.
enum class OffPlane { Reject, Project };

// Three coordinates for each point of the dataset. One that misses a wall by the rounding of its
// coordinates is put on it.
std::vector<double> MeshCoordinates(const DGMesh& mesh, vtkDataSet* dataset, OffPlane offPlane);

std::array<double, 3> PointInSpace(const DGMesh& mesh, const double coordinates[3]);

double MeshDiagonal(const DGMesh& mesh);

} // namespace siac_plugin

#endif
