#include "convert/Points.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkIntArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>

#include <algorithm>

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
