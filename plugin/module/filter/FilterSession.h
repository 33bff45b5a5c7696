// What an algorithm keeps between executions.
#ifndef SIAC_PLUGIN_FILTER_SESSION_H
#define SIAC_PLUGIN_FILTER_SESSION_H

#include "filter/FilteredFields.h"

#include <vtkDataObject.h>
#include <vtkSmartPointer.h>

namespace siac_plugin {

// All that an input's filtered fields depend on.
inline auto FieldsKeyOf(const void* input, uint64_t modified, int ranks,
                        const FilterSettings& settings) {
  const InputSettings& in = settings.Input;
  return std::make_tuple(input, modified, ranks, in.Arrays, in.Degree, in.Basis, in.Space,
                         in.Periodic, in.SamplesInInput, settings.Plan.Key());
}

// What the ranks last did together, for any of them to answer further requests from on its own.
struct Meeting {
  std::optional<double> Time;
  bool Succeeded = false;
  std::optional<DGData> Share;           // with its halo, for an output that depends on the request
  vtkSmartPointer<vtkDataObject> Output; // for one that does not
};

class FilterSession {
public:
  DGReader Reader;
  PlanCache Plans;
  std::optional<Meeting> Met; // until the pipeline is modified

  // The input's fields. They are filtered again only when it or the settings change, so that
  // moving a probe or a seed is quick.
  FilteredFields& Fields(vtkDataObject* input, const FilterSettings& settings,
                         const Reporter& reporter);

private:
  decltype(FieldsKeyOf(nullptr, 0, 1, FilterSettings())) FieldsKey;
  std::unique_ptr<FilteredFields> CachedFields;
};

} // namespace siac_plugin

#endif
