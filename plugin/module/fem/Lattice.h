// Images and rectilinear grids, which the differential filter treats without a matrix.
#ifndef SIAC_PLUGIN_LATTICE_H
#define SIAC_PLUGIN_LATTICE_H

#include <siac/grid.h>

#include <array>
#include <optional>
#include <vector>

class vtkDataSet;

namespace siac_plugin {

// What a field says of the two ends of a periodic axis.
enum class Ends {
  Repeated, // the last plane of points is the first one again
  Distinct, // it is one spacing short of it
  Either    // the field is flat there
};

// Axes are those of the point indices. One with a single point does not exist.
struct Lattice {
  struct Axis {
    int Points = 1;
    double Spacing = 1.0;            // the mean
    std::vector<double> Coordinates; // increasing; empty if the points are evenly spaced

    bool operator==(const Axis& other) const;
  };
  std::array<Axis, 3> Axes;

  // Nothing unless the dataset is a lattice of at least one cell, with none blanked.
  static std::optional<Lattice> Of(vtkDataSet* dataset);

  Ends EndsOf(const double* values, int components, int axis, double tolerance) const;

  // The grid points into this lattice. Fills `repeatedEnds` along the grid's axes.
  siac_grid Grid(const std::array<bool, 3>& periodic, const std::array<bool, 3>& repeated,
                 int repeatedEnds[3]) const;

  bool operator==(const Lattice& other) const { return this->Axes == other.Axes; }
};

} // namespace siac_plugin

#endif
