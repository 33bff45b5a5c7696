// DG data as functions, for the algorithms that read them at points.
#ifndef SIAC_PLUGIN_FILTERED_FIELDS_H
#define SIAC_PLUGIN_FILTERED_FIELDS_H

#include "filter/PlanCache.h"

#include <siac/field.h>

#include <map>

class vtkDataSet;

namespace siac_plugin {

class ResultArrays;

// Under MPI, all the ranks call each method together.
class FilteredFields {
public:
  FilteredFields(DGData data, PlanSettings settings, PlanCache& plans)
      : Data(std::move(data)), Settings(std::move(settings)), Plans(plans) {}

  const DGData Data;

  // Filters the array when first asked. Gives a field for each region that this rank can read:
  // first the one around its share, then any across periodic boundaries; none without a share.
  std::vector<const siac_field*> Get(const DGArray& array, bool unfiltered,
                                     const Reporter& reporter);

  // Adds the arrays, and what the settings derive from them, to the dataset's points. Returns
  // which points lie in the mesh; the others get zeros.
  std::vector<unsigned char> Probe(const std::vector<DGArray>& arrays,
                                   const OutputSettings& settings, vtkDataSet* dataset,
                                   const Reporter& reporter);

private:
  struct Entry {
    Plan Source; // outlives the fields
    std::vector<std::shared_ptr<const siac_field>> Fields;
  };

  Entry Make(const DGArray& array, const PlanSettings& settings, const Reporter& reporter) const;
  // Both fill the results at points of three mesh coordinates each: from this rank's own fields,
  // or from those of whichever ranks hold the points.
  std::vector<unsigned char> Evaluate(const std::vector<double>& points,
                                      const ResultArrays& results, const Reporter& reporter);
  std::vector<unsigned char> AskOwners(const std::vector<DGArray>& arrays,
                                       const OutputSettings& settings,
                                       const std::vector<double>& points,
                                       const ResultArrays& results, const Reporter& reporter);

  const PlanSettings Settings;
  PlanCache& Plans;
  std::map<std::pair<std::string, bool>, Entry> Entries;
};

} // namespace siac_plugin

#endif
