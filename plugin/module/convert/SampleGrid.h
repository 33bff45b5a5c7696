// The grid of samples that vtkSIACFilter puts out: an image, or a rectilinear grid if the mesh has
// elements of several sizes or one is asked for.
#ifndef SIAC_PLUGIN_SAMPLE_GRID_H
#define SIAC_PLUGIN_SAMPLE_GRID_H

#include <siac/dataset.h>

#include <array>

class vtkDataSet;
class vtkInformation;

namespace siac_plugin {

using Extent = std::array<int, 6>;

constexpr Extent EmptyExtent{0, -1, 0, -1, 0, -1};

int64_t PointCount(const Extent& extent);

class SampleGrid {
public:
  // Of an interpreted dataset, which must stay as it is meanwhile. The samples are 1 or more.
  SampleGrid(const siac_dataset* dataset, int samplesPerElement, bool rectilinear);

  int DataType() const;
  const Extent& WholeExtent() const { return this->Whole; }

  // Tells the pipeline the whole extent and, for an image, its geometry.
  void Describe(vtkInformation* outputInfo) const;
  // Gives a dataset of DataType() the points of an extent.
  void Shape(const Extent& extent, vtkDataSet* output) const;

  // What one of several pieces has of an extent. Neighbours have their boundary's points in common,
  // but a flat extent along that boundary is the higher one's alone.
  Extent Clip(const Extent& extent, int piece, int pieces) const;
  // An extent's samples, along the mesh's axes.
  siac_box Samples(const Extent& extent) const;

private:
  std::array<double, 3> Origin() const;
  std::array<double, 3> Spacing() const;

  const siac_dataset* Dataset;
  siac_grid Grid = siac_grid_defaults();
  siac_frame Frame{};
  int SamplesPerElement;
  bool Rectilinear;
  Extent Whole{};
};

} // namespace siac_plugin

#endif
