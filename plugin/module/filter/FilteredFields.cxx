#include "filter/FilteredFields.h"

#include "common/Error.h"
#include "common/Reporter.h"
#include "filter/MeshFrame.h"
#include "filter/ResultArrays.h"
#include "filter/Warnings.h"

#include <vtkDataSet.h>
#include <vtkPointData.h>

namespace siac_plugin {

const siac_field* FilteredFields::Get(const DGArray& array, bool unfiltered,
                                      const Reporter& reporter) {
  Entry& entry = this->Entries[{array.Name, unfiltered}];
  if (!entry.Field) {
    const PlanSettings settings =
        unfiltered ? this->Settings.With(SIAC_METHOD_UNFILTERED) : this->Settings;
    entry.Source = this->Plans.Get(this->Data.Mesh, array.Element, settings);
    WarnIfHarmful(this->Data.Mesh, array, settings, nullptr, this->Plans, reporter.Part(0, 0.5));
    const Reporter filtering = reporter.Part(0.5, 1);
    const siac_execution execution = filtering.Execution();
    siac_field* field = nullptr;
    Call(siac_field_create, entry.Source.get(), &array.Coefficients, nullptr, &execution, &field);
    entry.Field.reset(field, siac_field_destroy);
  }
  return entry.Field.get();
}

std::vector<unsigned char> FilteredFields::Probe(const std::vector<DGArray>& arrays,
                                                 const OutputSettings& settings,
                                                 vtkDataSet* dataset, const Reporter& reporter) {
  const int64_t count = dataset->GetNumberOfPoints();
  ResultArrays results(this->Data.Mesh, arrays, settings, count, "Probe fewer points", reporter);
  const std::vector<double> points = MeshCoordinates(this->Data.Mesh, dataset, OffPlane::Reject);
  std::vector<unsigned char> inside(count);
  results.Fill(reporter, [&](const DGArray& array, bool unfiltered, const siac_outputs& outputs,
                             const Reporter& part) {
    const siac_field* field = this->Get(array, unfiltered, part.Part(0, 0.5));
    const Reporter evaluating = part.Part(0.5, 1);
    const siac_execution execution = evaluating.Execution();
    Call(siac_field_evaluate, field, count, points.data(), &outputs, inside.data(), &execution);
  });
  results.AttachTo(dataset->GetPointData());
  return inside;
}

} // namespace siac_plugin
