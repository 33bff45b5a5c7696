#include "convert/Points.h"

#include "support/Memory.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkCharArray.h>
#include <vtkDoubleArray.h>
#include <vtkIntArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>

#include <algorithm>
#include <cmath>

namespace siac_plugin {
namespace {

using Stretch = std::vector<siac_line_point>;

std::vector<Stretch> SplitAtPeriodicBoundaries(const siac_line_point* points, int64_t count) {
  std::vector<Stretch> stretches;
  for (const siac_line_point* first = points; first != points + count;) {
    const siac_line_point* end =
        std::find_if(first + 1, points + count, [](const siac_line_point& p) { return p.wrapped; });
    if (end - first > 1) {
      stretches.emplace_back(first, end);
    }
    first = end;
  }
  // A line that ends at its seed still has a reason to give.
  if (stretches.empty() && count > 0) {
    stretches.emplace_back(2, points[0]);
  }
  return stretches;
}

} // namespace

std::vector<double> PointsOf(const std::vector<vtkDataSet*>& datasets) {
  std::vector<double> points;
  for (vtkDataSet* dataset : datasets) {
    const size_t first = points.size();
    points.resize(first + 3 * dataset->GetNumberOfPoints());
    for (vtkIdType i = 0; i < dataset->GetNumberOfPoints(); ++i) {
      dataset->GetPoint(i, &points[first + 3 * i]);
    }
  }
  return points;
}

void AddCoordinates(vtkDataSet* dataset) {
  if (dataset->IsA("vtkPointSet") || dataset->GetPointData()->HasArray("Points")) {
    return;
  }
  const vtkIdType count = dataset->GetNumberOfPoints();
  RequireMemory(24.0 * static_cast<double>(count), "The array of coordinates",
                "Turn AddCoordinates off");
  const vtkNew<vtkDoubleArray> array;
  array->SetName("Points");
  array->SetNumberOfComponents(3);
  auto* coordinates = static_cast<double*>(AllocateTuples(array, count));
  for (vtkIdType point = 0; point < count; ++point) {
    dataset->GetPoint(point, coordinates + 3 * point);
  }
  dataset->GetPointData()->AddArray(array);
}

void AddMask(const std::vector<unsigned char>& inside, vtkDataSet* dataset) {
  const vtkNew<vtkCharArray> mask;
  mask->SetName("vtkValidPointMask");
  std::copy(inside.begin(), inside.end(),
            static_cast<char*>(AllocateTuples(mask, static_cast<int64_t>(inside.size()))));
  dataset->GetPointData()->AddArray(mask);
}

void AddSpeed(const std::vector<std::string>& velocity, vtkDataSet* dataset) {
  vtkPointData* arrays = dataset->GetPointData();
  if (!arrays->HasArray("Speed")) {
    const vtkNew<vtkDoubleArray> array;
    array->SetName("Speed");
    auto* speeds = static_cast<double*>(AllocateTuples(array, dataset->GetNumberOfPoints()));
    array->Fill(0.0);
    for (const std::string& name : velocity) {
      vtkDataArray* part = arrays->GetArray(name.c_str());
      for (vtkIdType point = 0; point < part->GetNumberOfTuples(); ++point) {
        for (int component = 0; component < part->GetNumberOfComponents(); ++component) {
          speeds[point] = std::hypot(speeds[point], part->GetComponent(point, component));
        }
      }
    }
    arrays->AddArray(array);
  }
  arrays->SetActiveScalars("Speed");
}

vtkSmartPointer<vtkDataArray> MakeStraightLine(const double start[3], const double end[3],
                                               int segments, vtkPolyData* output) {
  const vtkIdType count = segments > 0 ? vtkIdType{segments} + 1 : 0;
  RequireMemory(64.0 * static_cast<double>(count), "The line", "Lower Resolution");
  const vtkNew<vtkPoints> points;
  const vtkNew<vtkIdList> ids;
  const vtkNew<vtkDoubleArray> distances;
  points->SetDataTypeToDouble();
  distances->SetName("arc_length");
  const double length = std::hypot(end[0] - start[0], end[1] - start[1], end[2] - start[2]);
  for (vtkIdType index = 0; index < count; ++index) {
    const double fraction = static_cast<double>(index) / segments;
    double point[3];
    for (int axis = 0; axis < 3; ++axis) {
      point[axis] =
          index == segments ? end[axis] : start[axis] + fraction * (end[axis] - start[axis]);
    }
    ids->InsertNextId(points->InsertNextPoint(point));
    distances->InsertNextValue(fraction * length);
  }
  const vtkNew<vtkCellArray> lines;
  if (count > 0) {
    lines->InsertNextCell(ids);
  }
  output->SetPoints(points);
  output->SetLines(lines);
  return distances.Get();
}

void MakePolylines(const siac_streamlines* lines, vtkPolyData* output) {
  vtkNew<vtkPoints> points;
  vtkNew<vtkCellArray> cells;
  vtkNew<vtkDoubleArray> times;
  vtkNew<vtkIntArray> seeds;
  vtkNew<vtkIntArray> reasons;
  points->SetDataTypeToDouble();
  times->SetName("IntegrationTime");
  seeds->SetName("SeedIds");
  reasons->SetName("ReasonForTermination");
  for (int64_t line = 0; line < siac_streamlines_count(lines); ++line) {
    const siac_line_point* traced = nullptr;
    int64_t seed = 0;
    const int64_t count = siac_streamlines_points(lines, line, &traced);
    const int end = siac_streamlines_end(lines, line, &seed);
    for (const Stretch& stretch : SplitAtPeriodicBoundaries(traced, count)) {
      cells->InsertNextCell(static_cast<int>(stretch.size()));
      for (const siac_line_point& point : stretch) {
        cells->InsertCellPoint(points->InsertNextPoint(point.point));
        times->InsertNextValue(point.time);
      }
      seeds->InsertNextValue(static_cast<int>(seed));
      reasons->InsertNextValue(end);
    }
  }
  output->SetPoints(points);
  output->SetLines(cells);
  output->GetPointData()->AddArray(times);
  output->GetCellData()->AddArray(seeds);
  output->GetCellData()->AddArray(reasons);
}

} // namespace siac_plugin
