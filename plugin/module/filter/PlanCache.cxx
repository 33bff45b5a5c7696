#include "filter/PlanCache.h"

#include "common/Error.h"

#include <vtkLogger.h>

#include <algorithm>

namespace siac_plugin {
namespace {

// An array may need three: its method's, the unfiltered one, and Adaptive's for the warnings.
constexpr size_t PlansKept = 12;

Plan MakePlan(const DGMesh& mesh, const siac_element& element, const PlanSettings& settings) {
  siac_plan_options options = siac_plan_options_defaults();
  options.method = settings.Method;
  options.boundary = settings.Boundary;
  options.samples_per_element = settings.SamplesPerElement;
  options.kernel_scale = settings.KernelScale;
  options.spline_count = settings.SplineCount;
  options.spline_order = settings.SplineOrder;
  for (int frameAxis = 0, axis = 0; frameAxis < 3; ++frameAxis) {
    const std::vector<double>& interfaces = settings.Interfaces[frameAxis];
    if (axis < mesh.Dimension && mesh.FrameAxis[axis] == frameAxis) {
      options.interfaces[axis] = interfaces.data();
      options.interface_count[axis++] = static_cast<int64_t>(interfaces.size());
    } else if (!interfaces.empty()) {
      throw Error("Interfaces", "XYZ"[frameAxis], " is set, but the mesh has no elements along ",
                  "xyz"[frameAxis], ". Clear it.");
    }
  }
  const siac_grid grid = mesh.Grid();
  siac_plan* plan = nullptr;
  Call(siac_plan_create, &grid, &element, &options, &plan);
  vtkLogF(TRACE, "SIAC made a plan");
  return {plan, siac_plan_destroy};
}

} // namespace

Plan PlanCache::Get(const DGMesh& mesh, const siac_element& element, const PlanSettings& settings) {
  Key key{mesh.Edges,
          mesh.FrameAxis,
          mesh.Periodic,
          {element.degree[0], element.degree[1], element.degree[2], element.basis, element.space},
          settings.Key()};
  const auto found = std::find_if(this->Recent.begin(), this->Recent.end(),
                                  [&](const auto& entry) { return entry.first == key; });
  if (found != this->Recent.end()) {
    this->Recent.splice(this->Recent.begin(), this->Recent, found);
  } else {
    this->Recent.emplace_front(std::move(key), MakePlan(mesh, element, settings));
    this->Recent.resize(std::min(this->Recent.size(), PlansKept));
  }
  return this->Recent.front().second;
}

Box PlanCache::Required(const DGMesh& mesh, const siac_element& element,
                        const PlanSettings& settings, const Box& region) {
  const Index counts = mesh.Counts();
  if (region.IsEmpty() || region.Count == counts) {
    return region;
  }
  siac_box samples = region.ForLibrary();
  for (int axis = 0; axis < mesh.Dimension; ++axis) {
    samples.first[axis] *= settings.SamplesPerElement;
    samples.count[axis] = samples.count[axis] * settings.SamplesPerElement + 1;
  }
  Box all = region;
  for (const PlanSettings& each :
       {settings, settings.With(SIAC_METHOD_UNFILTERED),
        settings.Method == SIAC_METHOD_SIAC ? settings.Judge() : settings}) {
    siac_box read{};
    Call(siac_plan_required_elements, this->Get(mesh, element, each).get(), &samples, &read);
    for (int axis = 0; axis < mesh.Dimension; ++axis) {
      const int64_t first = std::min(all.First[axis], read.first[axis]);
      const int64_t end = std::max(all.End(axis), read.first[axis] + read.count[axis]);
      all.First[axis] = end - first < counts[axis] ? first : 0;
      all.Count[axis] = std::min(end - first, counts[axis]);
    }
  }
  return all;
}

} // namespace siac_plugin
