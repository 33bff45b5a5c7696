#include "filter/SampleGrid.h"

#include "common/Error.h"
#include "filter/MeshFrame.h"

#include <vtkDoubleArray.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkNew.h>
#include <vtkRectilinearGrid.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>

namespace siac_plugin {

int64_t PointCount(const Extent& extent) {
  int64_t count = 1;
  for (int axis = 0; axis < 3; ++axis) {
    count *= std::max<int64_t>(0, int64_t{extent[2 * axis + 1]} - extent[2 * axis] + 1);
  }
  return count;
}

SampleGrid::SampleGrid(const DGMesh& mesh, int samplesPerElement)
    : Mesh(mesh), SamplesPerElement(samplesPerElement) {
  if (samplesPerElement < 1) {
    throw Error("SamplesPerElement is ", samplesPerElement, ". Set it to 1 or more.");
  }
  double points = 1.0;
  for (int axis = 0; axis < mesh.Dimension; ++axis) {
    const double last = static_cast<double>(mesh.Edges[axis].size() - 1) * samplesPerElement;
    points *= last + 1;
    if (last >= VTK_INT_MAX || points > 1e18) {
      throw Error("The output would have ", points,
                  " points or more, beyond any memory. Lower SamplesPerElement.");
    }
    this->Whole[2 * mesh.FrameAxis[axis] + 1] = static_cast<int>(last);
  }
  if (this->DataType() != VTK_IMAGE_DATA && mesh.Direction != DGMesh().Direction) {
    throw Error("A mesh with elements of several sizes must lie along x, y and z. Turn it back "
                "with Transform first.");
  }
}

int SampleGrid::DataType() const {
  const auto end = this->Mesh.Uniform.begin() + this->Mesh.Dimension;
  return std::find(this->Mesh.Uniform.begin(), end, false) == end ? VTK_IMAGE_DATA
                                                                  : VTK_RECTILINEAR_GRID;
}

std::array<double, 3> SampleGrid::Origin() const {
  const siac_grid grid = this->Mesh.Grid();
  return PointInSpace(this->Mesh, grid.lower);
}

std::array<double, 3> SampleGrid::Spacing() const {
  std::array<double, 3> spacing{1, 1, 1};
  for (int axis = 0; axis < this->Mesh.Dimension; ++axis) {
    const int frameAxis = this->Mesh.FrameAxis[axis];
    const std::vector<double>& edges = this->Mesh.Edges[axis];
    spacing[frameAxis] = (edges.back() - edges.front()) / this->Whole[2 * frameAxis + 1];
  }
  return spacing;
}

void SampleGrid::Describe(vtkInformation* outputInfo) const {
  outputInfo->Set(vtkStreamingDemandDrivenPipeline::WHOLE_EXTENT(), this->Whole.data(), 6);
  if (this->DataType() == VTK_IMAGE_DATA) {
    outputInfo->Set(vtkDataObject::ORIGIN(), this->Origin().data(), 3);
    outputInfo->Set(vtkDataObject::SPACING(), this->Spacing().data(), 3);
    outputInfo->Set(vtkDataObject::DIRECTION(), this->Mesh.Direction.data(), 9);
  }
}

void SampleGrid::Shape(const Extent& extent, vtkDataSet* output) const {
  Extent copy = extent; // VTK's setters take no const
  if (auto* image = vtkImageData::SafeDownCast(output)) {
    image->SetExtent(copy.data());
    image->SetOrigin(this->Origin().data());
    image->SetSpacing(this->Spacing().data());
    image->SetDirectionMatrix(this->Mesh.Direction.data());
    return;
  }
  vtkNew<vtkDoubleArray> coordinates[3];
  for (int frameAxis = 0; frameAxis < 3; ++frameAxis) {
    coordinates[frameAxis]->InsertNextValue(this->Mesh.Plane[frameAxis]);
  }
  const siac_box samples = this->Samples(extent);
  const int m = this->SamplesPerElement;
  for (int axis = 0; axis < this->Mesh.Dimension; ++axis) {
    vtkDoubleArray* values = coordinates[this->Mesh.FrameAxis[axis]];
    values->SetNumberOfValues(samples.count[axis]);
    for (int64_t i = 0; i < samples.count[axis]; ++i) {
      const int64_t sample = samples.first[axis] + i;
      const double* edge = &this->Mesh.Edges[axis][sample / m];
      const double within = static_cast<double>(sample % m) / m;
      values->SetValue(i, within > 0 ? edge[0] + within * (edge[1] - edge[0]) : edge[0]);
    }
  }
  auto* grid = vtkRectilinearGrid::SafeDownCast(output);
  grid->SetExtent(copy.data());
  grid->SetXCoordinates(coordinates[0]);
  grid->SetYCoordinates(coordinates[1]);
  grid->SetZCoordinates(coordinates[2]);
}

Extent SampleGrid::Clip(const Extent& extent, const Box& elements) const {
  Extent part = extent;
  for (int axis = 0; axis < this->Mesh.Dimension; ++axis) {
    const int low = 2 * this->Mesh.FrameAxis[axis];
    const auto end = static_cast<int>(elements.End(axis) * this->SamplesPerElement);
    part[low] =
        std::max(extent[low], static_cast<int>(elements.First[axis] * this->SamplesPerElement));
    part[low + 1] = std::min(extent[low + 1], end);
    if (part[low] == part[low + 1] &&
        (extent[low] < extent[low + 1] || (part[low] == end && end < this->Whole[low + 1]))) {
      return EmptyExtent;
    }
  }
  return elements.IsEmpty() || PointCount(part) == 0 ? EmptyExtent : part;
}

siac_box SampleGrid::Samples(const Extent& extent) const {
  siac_box box{};
  for (int axis = 0; axis < this->Mesh.Dimension; ++axis) {
    const int* range = &extent[2 * this->Mesh.FrameAxis[axis]];
    box.first[axis] = range[0];
    box.count[axis] = range[1] - range[0] + 1;
  }
  return box;
}

Box SampleGrid::Elements(const Extent& extent) const {
  if (PointCount(extent) == 0) {
    return {};
  }
  const siac_box samples = this->Samples(extent);
  Box box{{}, {1, 1, 1}};
  for (int axis = 0; axis < this->Mesh.Dimension; ++axis) {
    // A sample on the extent's upper edge is the next element's concern.
    const int64_t last = std::max<int64_t>(samples.first[axis] + samples.count[axis] - 2, 0) /
                         this->SamplesPerElement;
    box.First[axis] = std::min(samples.first[axis] / this->SamplesPerElement, last);
    box.Count[axis] = last - box.First[axis] + 1;
  }
  return box;
}

} // namespace siac_plugin
