// One image, rectilinear grid or structured grid, as coordinates along three orthonormal axes.
#ifndef SIAC_PLUGIN_BLOCK_H
#define SIAC_PLUGIN_BLOCK_H

#include "distributed/Parcel.h"

#include <array>
#include <vector>

class vtkDataSet;

namespace siac_plugin {

struct Block {
  // Throws Error if the grid is curved.
  explicit Block(vtkDataSet* dataSet);
  explicit Block(Parcel& parcel);

  void PutIn(Parcel& parcel) const;
  // The axes along which it has more than one point.
  int Dimension() const;

  std::array<double, 9> Direction{1, 0, 0, 0, 1, 0, 0, 0, 1}; // as in DGMesh
  std::array<std::vector<double>, 3>
      Coordinates;       // of the points; an axis that runs down is flipped
  double Rounding = 0.0; // of the coordinates
};

} // namespace siac_plugin

#endif
