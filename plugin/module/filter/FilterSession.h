// What an algorithm keeps between executions.
#ifndef SIAC_PLUGIN_FILTER_SESSION_H
#define SIAC_PLUGIN_FILTER_SESSION_H

#include "filter/FilteredFields.h"

namespace siac_plugin {

// All that an input's filtered fields depend on.
inline auto FieldsKeyOf(const void* input, uint64_t modified, const FilterSettings& settings) {
  const InputSettings& in = settings.Input;
  return std::make_tuple(input, modified, in.Arrays, in.Degree, in.Basis, in.Space, in.Periodic,
                         in.SamplesInInput, settings.Plan.Key());
}

class FilterSession {
public:
  DGReader Reader;
  PlanCache Plans;

  // The input's fields. They are filtered again only when it or the settings change, so that
  // moving a probe or a seed is quick.
  FilteredFields& Fields(vtkDataObject* input, const FilterSettings& settings,
                         const Reporter& reporter);

private:
  decltype(FieldsKeyOf(nullptr, 0, FilterSettings())) FieldsKey;
  std::unique_ptr<FilteredFields> CachedFields;
};

} // namespace siac_plugin

#endif
