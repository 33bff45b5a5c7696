#include "convert/SampleGrid.h"

#include "support/Error.h"

#include <vtkDoubleArray.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkMatrix3x3.h>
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

SampleGrid::SampleGrid(const siac_dataset* dataset, int samplesPerElement, bool rectilinear)
    : Dataset(dataset), SamplesPerElement(samplesPerElement), Rectilinear(rectilinear) {
  Call(siac_dataset_grid, dataset, &this->Grid, &this->Frame);
  double points = 1.0;
  for (int axis = 0; axis < this->Grid.dimension; ++axis) {
    const double last = static_cast<double>(this->Grid.elements[axis]) * samplesPerElement;
    points *= last + 1;
    if (last >= VTK_INT_MAX || points > 1e18) {
      throw Error("The output would have ", points,
                  " points or more, beyond any memory. Lower SamplesPerElement.");
    }
    this->Whole[2 * this->Frame.axes[axis] + 1] = static_cast<int>(last);
  }
  const std::array<double, 9> identity{1, 0, 0, 0, 1, 0, 0, 0, 1};
  if (this->DataType() != VTK_IMAGE_DATA &&
      !std::equal(identity.begin(), identity.end(), this->Frame.direction)) {
    throw Error("A mesh with elements of several sizes must lie along x, y and z, as must any "
                "that is to give a rectilinear grid. Turn it back with Transform first.");
  }
}

int SampleGrid::DataType() const {
  const double* const* edges = this->Grid.edges;
  return this->Rectilinear || edges[0] || edges[1] || edges[2] ? VTK_RECTILINEAR_GRID
                                                               : VTK_IMAGE_DATA;
}

std::array<double, 3> SampleGrid::Origin() const {
  std::array<double, 3> origin{};
  for (int axis = 0; axis < 3; ++axis) {
    const int direction = this->Frame.axes[axis];
    origin[direction] =
        axis < this->Grid.dimension ? this->Grid.lower[axis] : this->Frame.plane[direction];
  }
  vtkMatrix3x3::MultiplyPoint(this->Frame.direction, origin.data(), origin.data());
  return origin;
}

std::array<double, 3> SampleGrid::Spacing() const {
  std::array<double, 3> spacing{1, 1, 1};
  for (int axis = 0; axis < this->Grid.dimension; ++axis) {
    const int frameAxis = this->Frame.axes[axis];
    spacing[frameAxis] =
        (this->Grid.upper[axis] - this->Grid.lower[axis]) / this->Whole[2 * frameAxis + 1];
  }
  return spacing;
}

void SampleGrid::Describe(vtkInformation* outputInfo) const {
  outputInfo->Set(vtkStreamingDemandDrivenPipeline::WHOLE_EXTENT(), this->Whole.data(), 6);
  if (this->DataType() == VTK_IMAGE_DATA) {
    outputInfo->Set(vtkDataObject::ORIGIN(), this->Origin().data(), 3);
    outputInfo->Set(vtkDataObject::SPACING(), this->Spacing().data(), 3);
    outputInfo->Set(vtkDataObject::DIRECTION(), this->Frame.direction, 9);
  }
}

void SampleGrid::Shape(const Extent& extent, vtkDataSet* output) const {
  Extent copy = extent; // VTK's setters take no const
  if (auto* image = vtkImageData::SafeDownCast(output)) {
    image->SetExtent(copy.data());
    image->SetOrigin(this->Origin().data());
    image->SetSpacing(this->Spacing().data());
    image->SetDirectionMatrix(this->Frame.direction);
    return;
  }
  vtkNew<vtkDoubleArray> coordinates[3];
  for (int frameAxis = 0; frameAxis < 3; ++frameAxis) {
    coordinates[frameAxis]->InsertNextValue(this->Frame.plane[frameAxis]);
  }
  const siac_box samples = this->Samples(extent);
  const int m = this->SamplesPerElement;
  for (int axis = 0; axis < this->Grid.dimension; ++axis) {
    vtkDoubleArray* values = coordinates[this->Frame.axes[axis]];
    values->SetNumberOfValues(samples.count[axis]);
    for (int64_t i = 0; i < samples.count[axis]; ++i) {
      const int64_t sample = samples.first[axis] + i;
      const double lower = siac_grid_edge(&this->Grid, axis, sample / m);
      const double within = static_cast<double>(sample % m) / m;
      values->SetValue(
          i, within > 0
                 ? lower + within * (siac_grid_edge(&this->Grid, axis, sample / m + 1) - lower)
                 : lower);
    }
  }
  auto* grid = vtkRectilinearGrid::SafeDownCast(output);
  grid->SetExtent(copy.data());
  grid->SetXCoordinates(coordinates[0]);
  grid->SetYCoordinates(coordinates[1]);
  grid->SetZCoordinates(coordinates[2]);
}

Extent SampleGrid::Clip(const Extent& extent, int piece, int pieces) const {
  siac_box elements{};
  if (!siac_dataset_part(this->Dataset, piece, pieces, &elements)) {
    return EmptyExtent;
  }
  Extent part = extent;
  for (int axis = 0; axis < this->Grid.dimension; ++axis) {
    const int low = 2 * this->Frame.axes[axis];
    const auto end =
        static_cast<int>((elements.first[axis] + elements.count[axis]) * this->SamplesPerElement);
    part[low] =
        std::max(extent[low], static_cast<int>(elements.first[axis] * this->SamplesPerElement));
    part[low + 1] = std::min(extent[low + 1], end);
    if (part[low] == part[low + 1] &&
        (extent[low] < extent[low + 1] || (part[low] == end && end < this->Whole[low + 1]))) {
      return EmptyExtent;
    }
  }
  return PointCount(part) == 0 ? EmptyExtent : part;
}

siac_box SampleGrid::Samples(const Extent& extent) const {
  siac_box box{};
  for (int axis = 0; axis < this->Grid.dimension; ++axis) {
    const int* range = &extent[2 * this->Frame.axes[axis]];
    box.first[axis] = range[0];
    box.count[axis] = range[1] - range[0] + 1;
  }
  return box;
}

} // namespace siac_plugin
