// The image whose points are the centres of vtkDGSolver's elements.
#ifndef SIAC_PLUGIN_ELEMENT_IMAGE_H
#define SIAC_PLUGIN_ELEMENT_IMAGE_H

#include <siac/grid.h>

#include <array>

namespace siac_plugin {

struct ElementImage {
  // Throws Error if Elements and Bounds describe no mesh.
  ElementImage(const int counts[3], const double bounds[6], const std::array<bool, 3>& periodic);

  // Along x, y and z. A missing axis has one point, at its lower bound.
  int Extent[6] = {};
  double Origin[3] = {};
  double Spacing[3] = {1.0, 1.0, 1.0};
  int Periodic[3] = {};

  siac_grid Grid = siac_grid_defaults(); // without the missing axes
  int SpaceAxis[3] = {};                 // which of x, y and z each of its axes is
};

} // namespace siac_plugin

#endif
