// Plans, kept from one execution to the next so that a time series plans once.
#ifndef SIAC_PLUGIN_PLAN_CACHE_H
#define SIAC_PLUGIN_PLAN_CACHE_H

#include "filter/FilterSettings.h"

#include <list>

namespace siac_plugin {

using Plan = std::shared_ptr<const siac_plan>;

class PlanCache {
public:
  Plan Get(const DGMesh& mesh, const siac_element& element, const PlanSettings& settings);

  // The elements that filtering a region reads, the warnings about it included.
  Box Required(const DGMesh& mesh, const siac_element& element, const PlanSettings& settings,
               const Box& region);

private:
  using Key = std::tuple<std::array<std::vector<double>, 3>, std::array<int, 3>,
                         std::array<bool, 3>, std::array<int, 5>, decltype(PlanSettings().Key())>;

  std::list<std::pair<Key, Plan>> Recent; // the last used first
};

} // namespace siac_plugin

#endif
