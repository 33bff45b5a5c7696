// DG data as functions, for the algorithms that read them at points.
#ifndef SIAC_PLUGIN_FILTERED_FIELDS_H
#define SIAC_PLUGIN_FILTERED_FIELDS_H

#include "filter/PlanCache.h"

#include <siac/field.h>

#include <map>

class vtkDataSet;

namespace siac_plugin {

class FilteredFields {
public:
  FilteredFields(DGData data, PlanSettings settings, PlanCache& plans)
      : Data(std::move(data)), Settings(std::move(settings)), Plans(plans) {}

  const DGData Data;

  // Filters the array when first asked.
  const siac_field* Get(const DGArray& array, bool unfiltered, const Reporter& reporter);

  // Adds the arrays, and what the settings derive from them, to the dataset's points. Returns
  // which points lie in the mesh; the others get zeros.
  std::vector<unsigned char> Probe(const std::vector<DGArray>& arrays,
                                   const OutputSettings& settings, vtkDataSet* dataset,
                                   const Reporter& reporter);

private:
  struct Entry {
    Plan Source; // outlives the field
    std::shared_ptr<const siac_field> Field;
  };

  const PlanSettings Settings;
  PlanCache& Plans;
  std::map<std::pair<std::string, bool>, Entry> Entries;
};

} // namespace siac_plugin

#endif
