#include "filter/MeshFrame.h"

#include <vtkDataSet.h>
#include <vtkMath.h>

#include <algorithm>
#include <cfloat>
#include <cmath>

namespace siac_plugin {
namespace {

// Which of x, y and z each mesh axis is, followed by those that the mesh lacks.
std::array<int, 3> AllFrameAxes(const DGMesh& mesh) {
  std::array<int, 3> order = mesh.FrameAxis;
  auto end = order.begin() + mesh.Dimension;
  for (int frameAxis = 0; frameAxis < 3; ++frameAxis) {
    if (std::find(order.begin(), end, frameAxis) == end) {
      *end++ = frameAxis;
    }
  }
  return order;
}

// A flat mesh has no thickness to hit, so nearness counts, as in ParaView's own probes.
constexpr double PlaneTolerance = 1e-6;

} // namespace

void GetMeshAxes(const DGMesh& mesh, double axes[3][3]) {
  const std::array<int, 3> order = AllFrameAxes(mesh);
  for (int axis = 0; axis < 3; ++axis) {
    for (int j = 0; j < 3; ++j) {
      axes[axis][j] = mesh.Direction[3 * j + order[axis]];
    }
  }
}

bool LiesAlongFirstAxes(const DGMesh& mesh) {
  double axes[3][3];
  GetMeshAxes(mesh, axes);
  for (int axis = 0; axis < mesh.Dimension; ++axis) {
    for (int j = mesh.Dimension; j < 3; ++j) {
      if (axes[axis][j] != 0.0) {
        return false;
      }
    }
  }
  return true;
}

double MeshDiagonal(const DGMesh& mesh) {
  double diagonal = 0.0;
  for (int axis = 0; axis < mesh.Dimension; ++axis) {
    diagonal = std::hypot(diagonal, mesh.Edges[axis].back() - mesh.Edges[axis].front());
  }
  return diagonal;
}

std::vector<double> MeshCoordinates(const DGMesh& mesh, vtkDataSet* dataset, OffPlane offPlane) {
  double axes[3][3];
  GetMeshAxes(mesh, axes);
  const std::array<int, 3> order = AllFrameAxes(mesh);
  const double diagonal = MeshDiagonal(mesh);
  std::vector<double> coordinates(3 * dataset->GetNumberOfPoints());
  for (vtkIdType i = 0; i < dataset->GetNumberOfPoints(); ++i) {
    double point[3];
    dataset->GetPoint(i, point);
    double* along = &coordinates[3 * i];
    for (int axis = 0; axis < 3; ++axis) {
      along[axis] = vtkMath::Dot(axes[axis], point);
      // Either the point or the mesh may once have been stored in single precision.
      const double rounding = FLT_EPSILON * std::abs(along[axis]);
      if (axis >= mesh.Dimension) {
        const double distance = std::abs(along[axis] - mesh.Plane[order[axis]]);
        if (offPlane == OffPlane::Reject && !(distance <= PlaneTolerance * diagonal + rounding)) {
          along[0] = NAN;
        }
      } else if (!mesh.Periodic[axis]) {
        const std::vector<double>& edges = mesh.Edges[axis];
        const double nearest = std::clamp(along[axis], edges.front(), edges.back());
        const double slack = std::min(rounding + 1e-12 * diagonal, 1e-2 * (edges[1] - edges[0]));
        along[axis] = std::abs(nearest - along[axis]) <= slack ? nearest : along[axis];
      }
    }
  }
  return coordinates;
}

std::array<double, 3> PointInSpace(const DGMesh& mesh, const double coordinates[3]) {
  std::array<double, 3> inFrame = mesh.Plane;
  for (int axis = 0; axis < mesh.Dimension; ++axis) {
    inFrame[mesh.FrameAxis[axis]] = coordinates[axis];
  }
  std::array<double, 3> point{};
  for (int j = 0; j < 3; ++j) {
    point[j] = vtkMath::Dot(&mesh.Direction[3 * j], inFrame.data());
  }
  return point;
}

} // namespace siac_plugin
