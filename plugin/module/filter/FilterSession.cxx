#include "filter/FilterSession.h"

#include "common/Reporter.h"

#include <vtkCompositeDataSet.h>
#include <vtkDataSet.h>

#include <algorithm>

namespace siac_plugin {

FilteredFields& FilterSession::Fields(vtkDataObject* input, const FilterSettings& settings,
                                      const Reporter& reporter) {
  vtkMTimeType modified = std::max(input->GetMTime(), input->GetUpdateTime());
  for (vtkDataSet* block : vtkCompositeDataSet::GetDataSets(input)) {
    modified = std::max(modified, block->GetMTime());
  }
  const auto key = FieldsKeyOf(input, modified, reporter.Ranks().Size(), settings);
  if (reporter.Ranks().Any(!this->CachedFields || key != this->FieldsKey)) {
    this->CachedFields.reset();
    this->CachedFields = std::make_unique<FilteredFields>(
        this->Reader.Read(input, settings.Input, reporter), settings.Plan, this->Plans);
    this->FieldsKey = key;
  }
  return *this->CachedFields;
}

} // namespace siac_plugin
