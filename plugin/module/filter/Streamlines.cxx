#include "filter/Streamlines.h"

#include "common/Error.h"
#include "common/Reporter.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkCompositeDataSet.h>
#include <vtkDoubleArray.h>
#include <vtkIntArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>

#include <algorithm>
#include <set>

namespace siac_plugin {
namespace {

using Stretch = std::vector<siac_line_point>;

std::vector<Stretch> SplitAtPeriodicBoundaries(const Stretch& points) {
  std::vector<Stretch> stretches;
  for (auto first = points.begin(); first != points.end();) {
    const auto end =
        std::find_if(first + 1, points.end(), [](const siac_line_point& p) { return p.wrapped; });
    if (end - first > 1) {
      stretches.emplace_back(first, end);
    }
    first = end;
  }
  // A line that ends at its seed still has a reason to give.
  if (stretches.empty() && !points.empty()) {
    stretches.emplace_back(2, points.front());
  }
  return stretches;
}

std::vector<siac_particle> ShareSeeds(const DGMesh& mesh, vtkDataObject* seeds, OffPlane offPlane,
                                      const Team& team) {
  Parcel own;
  for (vtkDataSet* dataset : vtkCompositeDataSet::GetDataSets(seeds)) {
    const std::vector<double> coordinates = MeshCoordinates(mesh, dataset, offPlane);
    own.PutBytes(coordinates.data(), coordinates.size() * sizeof(double));
  }
  using Bits = std::array<uint64_t, 3>; // which, unlike NaN, can be compared
  std::vector<siac_particle> particles;
  std::set<Bits> earlier;
  for (Parcel& parcel : team.Share(own)) {
    std::vector<Bits> added;
    while (parcel.HasMore()) {
      if (const auto point = parcel.Take<Bits>(); earlier.count(point) == 0) {
        std::memcpy(particles.emplace_back().point, point.data(), sizeof point);
        added.push_back(point);
      }
    }
    earlier.insert(added.begin(), added.end());
  }
  return particles;
}

} // namespace

std::vector<Streamline> SeedStreamlines(const DGMesh& mesh, vtkDataObject* seeds, OffPlane offPlane,
                                        bool forward, bool backward, const Team& team) {
  std::vector<Streamline> lines;
  int64_t seed = 0;
  for (siac_particle particle : ShareSeeds(mesh, seeds, offPlane, team)) {
    for (particle.backward = !forward; particle.backward <= int{backward}; ++particle.backward) {
      lines.push_back({seed, particle, {}});
    }
    ++seed;
  }
  return lines;
}

void TraceStreamlines(const std::vector<std::vector<const siac_field*>>& velocity,
                      siac_streamline_options options, std::vector<Streamline>& lines,
                      const Reporter& reporter) {
  options.region_count = static_cast<int64_t>(velocity.front().size());
  std::vector<const siac_field*> fields;
  for (int64_t region = 0; region < options.region_count; ++region) {
    for (const std::vector<const siac_field*>& regions : velocity) {
      fields.push_back(regions[region]);
    }
  }
  if (fields.empty()) {
    return; // a rank without a share is given no lines
  }
  std::vector<siac_particle> particles(lines.size());
  std::transform(lines.begin(), lines.end(), particles.begin(),
                 [](const Streamline& line) { return line.Particle; });
  const siac_execution execution = reporter.Execution();
  siac_streamlines* traced = nullptr;
  Call(siac_streamlines_trace, fields.data(), static_cast<int>(velocity.size()), particles.data(),
       static_cast<int64_t>(particles.size()), &options, &execution, &traced);
  const std::shared_ptr<siac_streamlines> owner(traced, siac_streamlines_destroy);
  for (size_t i = 0; i < lines.size(); ++i) {
    const siac_line_point* points = nullptr;
    const int64_t count = siac_streamlines_points(traced, static_cast<int64_t>(i), &points);
    lines[i].Particle = particles[i];
    lines[i].Points.assign(points, points + count);
  }
}

void MakePolylines(const DGMesh& mesh, const std::vector<Streamline>& lines, vtkPolyData* output) {
  vtkNew<vtkPoints> points;
  vtkNew<vtkCellArray> cells;
  vtkNew<vtkDoubleArray> times;
  vtkNew<vtkIntArray> seeds;
  vtkNew<vtkIntArray> reasons;
  points->SetDataTypeToDouble();
  times->SetName("IntegrationTime");
  seeds->SetName("SeedIds");
  reasons->SetName("ReasonForTermination");
  for (const Streamline& line : lines) {
    for (const Stretch& stretch : SplitAtPeriodicBoundaries(line.Points)) {
      cells->InsertNextCell(static_cast<int>(stretch.size()));
      for (const siac_line_point& point : stretch) {
        cells->InsertCellPoint(points->InsertNextPoint(PointInSpace(mesh, point.point).data()));
        times->InsertNextValue(point.time);
      }
      seeds->InsertNextValue(static_cast<int>(line.Seed));
      reasons->InsertNextValue(line.Particle.end);
    }
  }
  output->SetPoints(points);
  output->SetLines(cells);
  output->GetPointData()->AddArray(times);
  output->GetCellData()->AddArray(seeds);
  output->GetCellData()->AddArray(reasons);
}

} // namespace siac_plugin
