#include "filter/FilteredFields.h"

#include "common/Error.h"
#include "common/Reporter.h"
#include "filter/MeshFrame.h"
#include "filter/PointOwners.h"
#include "filter/ResultArrays.h"
#include "filter/Warnings.h"

#include <vtkDataSet.h>
#include <vtkPointData.h>

#include <algorithm>
#include <cmath>

namespace siac_plugin {
namespace {

// The elements past its share that a rank can read, for a streamline's step to end in.
constexpr int64_t Overlap = 3;

const char* const FewerPoints = "Probe fewer points";

using Point = std::array<double, 3>;

} // namespace

std::vector<const siac_field*> FilteredFields::Get(const DGArray& array, bool unfiltered,
                                                   const Reporter& reporter) {
  Entry& entry = this->Entries[{array.Name, unfiltered}];
  if (reporter.Ranks().Any(!entry.Source)) {
    entry = {};
    entry = this->Make(
        array, unfiltered ? this->Settings.With(SIAC_METHOD_UNFILTERED) : this->Settings, reporter);
  }
  std::vector<const siac_field*> fields;
  for (const auto& field : entry.Fields) {
    fields.push_back(field.get());
  }
  return fields;
}

FilteredFields::Entry FilteredFields::Make(const DGArray& array, const PlanSettings& settings,
                                           const Reporter& reporter) const {
  const DGMesh& mesh = this->Data.Mesh;
  const Team& team = reporter.Ranks();
  const Box share = mesh.ShareOf(team);
  std::vector<Box> regions = Unwrap(Widen(mesh, share, Overlap, true), mesh.Counts());
  std::stable_partition(regions.begin(), regions.end(),
                        [&](const Box& region) { return !Intersect(region, share).IsEmpty(); });
  regions.resize(static_cast<size_t>(team.Max(static_cast<double>(regions.size()))));
  Entry entry{this->Plans.Get(mesh, array.Element, settings), {}};
  for (const Box& region : regions) {
    const bool first = &region == &regions.front();
    const DGArray held =
        Fetch(mesh, array, this->Plans.Required(mesh, array.Element, settings, region), team);
    if (first) {
      WarnIfHarmful(mesh, held, settings, share, this->Plans, reporter.Part(0, 0.5));
    }
    if (!region.IsEmpty()) {
      const Reporter filtering = reporter.Part(first ? 0.5 : 1, 1);
      const siac_execution execution = filtering.Execution();
      const siac_box box = region.ForLibrary();
      siac_field* field = nullptr;
      Call(siac_field_create, entry.Source.get(), &held.Coefficients, &box, &execution, &field);
      entry.Fields.push_back({field, siac_field_destroy});
    }
  }
  return entry;
}

std::vector<unsigned char> FilteredFields::Evaluate(const std::vector<double>& points,
                                                    const ResultArrays& results,
                                                    const Reporter& reporter) {
  std::vector<unsigned char> inside(points.size() / 3);
  results.Fill(reporter, [&](const DGArray& array, bool unfiltered, const siac_outputs& outputs,
                             const Reporter& part) {
    const std::vector<const siac_field*> fields = this->Get(array, unfiltered, part.Part(0, 0.5));
    const Reporter evaluating = part.Part(0.5, 1);
    const siac_execution execution = evaluating.Execution();
    if (!inside.empty()) {
      Call(siac_field_evaluate, fields.front(), static_cast<int64_t>(inside.size()), points.data(),
           &outputs, inside.data(), &execution);
    }
  });
  return inside;
}

std::vector<unsigned char> FilteredFields::AskOwners(const std::vector<DGArray>& arrays,
                                                     const OutputSettings& settings,
                                                     const std::vector<double>& points,
                                                     const ResultArrays& results,
                                                     const Reporter& reporter) {
  const Team& team = reporter.Ranks();
  std::vector<Parcel> parcels(team.Size());
  std::vector<int> owners(points.size() / 3);
  for (size_t i = 0; i < owners.size(); ++i) {
    const Point point = IntoPeriod(this->Data.Mesh, &points[3 * i]);
    owners[i] =
        std::isnan(point[0]) ? -1 : OwnerOfPoint(this->Data.Mesh, point.data(), team.Size());
    if (owners[i] >= 0) {
      parcels[owners[i]].Put(point);
    }
  }
  std::vector<double> asked;
  std::vector<int> askers;
  parcels = team.Exchange(std::move(parcels));
  for (int rank = 0; rank < team.Size(); ++rank) {
    while (parcels[rank].HasMore()) {
      const auto point = parcels[rank].Take<Point>();
      asked.insert(asked.end(), point.begin(), point.end());
      askers.push_back(rank);
    }
    parcels[rank] = {};
  }
  const ResultArrays answers(this->Data.Mesh, arrays, settings, static_cast<int64_t>(askers.size()),
                             FewerPoints, reporter.Silenced());
  std::vector<unsigned char> inside = this->Evaluate(asked, answers, reporter);
  for (size_t i = 0; i < askers.size(); ++i) {
    answers.PutTuples(static_cast<int64_t>(i), parcels[askers[i]].Put(inside[i]));
  }
  parcels = team.Exchange(std::move(parcels));
  inside.assign(owners.size(), 0);
  for (size_t i = 0; i < owners.size(); ++i) {
    Parcel* answer = owners[i] < 0 ? nullptr : &parcels[owners[i]];
    inside[i] = answer ? answer->Take<unsigned char>() : 0;
    results.TakeTuples(static_cast<int64_t>(i), answer);
  }
  return inside;
}

std::vector<unsigned char> FilteredFields::Probe(const std::vector<DGArray>& arrays,
                                                 const OutputSettings& settings,
                                                 vtkDataSet* dataset, const Reporter& reporter) {
  const ResultArrays results(this->Data.Mesh, arrays, settings, dataset->GetNumberOfPoints(),
                             FewerPoints, reporter);
  const std::vector<double> points = MeshCoordinates(this->Data.Mesh, dataset, OffPlane::Reject);
  std::vector<unsigned char> inside =
      reporter.Ranks().IsAlone() ? this->Evaluate(points, results, reporter)
                                 : this->AskOwners(arrays, settings, points, results, reporter);
  results.AttachTo(dataset->GetPointData());
  return inside;
}

} // namespace siac_plugin
