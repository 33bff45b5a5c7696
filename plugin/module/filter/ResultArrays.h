// The point arrays of a result: their names, their memory, and who fills them.
#ifndef SIAC_PLUGIN_RESULT_ARRAYS_H
#define SIAC_PLUGIN_RESULT_ARRAYS_H

#include "filter/Settings.h"

#include <vtkDataArray.h>
#include <vtkSmartPointer.h>

#include <functional>
#include <map>

class vtkPointData;

namespace siac_plugin {

class Reporter;

// Some of a dataset's DG arrays, by their indices in it.
using ArrayList = std::map<int, siac_array_info>;

class ResultArrays {
public:
  // What one call of libsiac is to write.
  struct Job {
    int Array;
    siac_plan_options Options;
    siac_outputs Outputs;
  };

  // Allocates the arrays, or throws at once, with the `remedy`, if they would not fit in memory.
  // All the ranks make theirs together.
  ResultArrays(const ArrayList& inputs, const FilterSettings& settings, int64_t points,
               const std::string& remedy, const Reporter& reporter);

  // There is a job for each input, and another for each whose unfiltered values are kept.
  void Fill(const Reporter& reporter,
            const std::function<void(const Job&, const Reporter& part)>& run) const;

  // Makes the first scalar and the first vector the active ones.
  void AttachTo(vtkPointData* pointData) const;

private:
  struct Result {
    vtkSmartPointer<vtkDataArray> Array;
    size_t JobIndex;
    void* siac_outputs::* Member;
    bool IsMain; // the filtered field itself
  };

  void AddJobs(int index, const siac_array_info& input, const FilterSettings& all);
  // Adds an array for the last job to fill.
  void AddResult(const std::string& name, int components, void* siac_outputs::* member);

  std::vector<Job> Jobs;
  std::vector<Result> Results;
};

} // namespace siac_plugin

#endif
