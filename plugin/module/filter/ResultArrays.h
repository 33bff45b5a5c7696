// The point arrays of a result: their names, their memory, and who fills them.
#ifndef SIAC_PLUGIN_RESULT_ARRAYS_H
#define SIAC_PLUGIN_RESULT_ARRAYS_H

#include "filter/FilterSettings.h"

#include <vtkDataArray.h>
#include <vtkSmartPointer.h>

#include <functional>

class vtkPointData;

namespace siac_plugin {

class ResultArrays {
public:
  // Allocates the arrays, or throws at once, with the `remedy`, if they would not fit in memory.
  // Keeps references to the `inputs`. All the ranks of a team make theirs together.
  ResultArrays(const DGMesh& mesh, const std::vector<DGArray>& inputs,
               const OutputSettings& settings, int64_t points, const std::string& remedy,
               const Reporter& reporter);

  using Filler = std::function<void(const DGArray& input, bool unfiltered,
                                    const siac_outputs& outputs, const Reporter& part)>;

  // Calls the filler for each input, and again for each whose unfiltered values are kept.
  void Fill(const Reporter& reporter, const Filler& filler) const;

  // One point's values in every array, to and from another rank. Without a parcel they are zeros.
  void PutTuples(int64_t point, Parcel& parcel) const;
  void TakeTuples(int64_t point, Parcel* parcel) const;

  // Makes the first scalar and the first vector the active ones.
  void AttachTo(vtkPointData* pointData) const;

private:
  struct Job {
    const DGArray* Input;
    bool Unfiltered;
    siac_outputs Outputs;
  };
  struct Result {
    vtkSmartPointer<vtkDataArray> Array;
    size_t JobIndex;
    void* siac_outputs::*Member;
  };

  void AddJobs(const DGMesh& mesh, const DGArray& input, const OutputSettings& settings);
  // Adds an array for the last job to fill.
  void AddResult(const char* suffix, int components, void* siac_outputs::*member);

  std::vector<Job> Jobs;
  std::vector<Result> Results;
};

} // namespace siac_plugin

#endif
