// An algorithm's libsiac dataset, and what else it keeps between executions.
#ifndef SIAC_PLUGIN_SESSION_H
#define SIAC_PLUGIN_SESSION_H

#include "convert/Pieces.h"
#include "filter/ResultArrays.h"
#include "pipeline/Reporter.h"
#include "support/Error.h"

#include <siac/filtering.h>

#include <vtkDataObject.h>

#include <array>
#include <optional>

namespace siac_plugin {

// What the ranks last did together, for any of them to answer further requests from on its own.
struct JointResult {
  std::optional<double> Time;
  bool Succeeded = false;
  vtkSmartPointer<vtkDataObject> Output; // if it does not depend on the request
};

std::vector<const char*> CStrings(const std::vector<std::string>& strings);

// In the order of IdleOptions in xml/SIACInput.xml.
constexpr std::array OptionTerms{
    "basis",        "space",         "tuple_order",   "samples_in_input", "periodic[0]",
    "periodic[1]",  "periodic[2]",   "boundary",      "kernel_scale",     "spline_count",
    "spline_order", "interfaces[0]", "interfaces[1]", "interfaces[2]"};

// Under MPI, all the ranks call each method that takes a reporter together.
class Session {
public:
  Session();

  std::optional<JointResult> Joint; // until the pipeline is modified
  // 1 for each of those that had no meaning for the last input.
  std::array<int, OptionTerms.size()> IdleOptions{};

  siac_dataset* Dataset() const { return this->Handle.get(); }
  ArrayList Arrays() const;

  // Each of these four starts a request. The first keeps the dataset as it is.
  void Begin(const Communicator& ranks);
  void FindMesh(vtkDataObject* input, FilterSettings settings, const Communicator& ranks);
  void Load(vtkDataObject* input, const FilterSettings& settings, const Reporter& reporter);
  // Loads only if the input or its settings changed, so that moving a probe or a seed is quick.
  void Update(vtkDataObject* input, const FilterSettings& settings, const Reporter& reporter);

  // Updates without a word. If the next Update() finds the same input, it passes on the messages.
  void UpdateAhead(vtkDataObject* input, const FilterSettings& settings, const Reporter& reporter);

  // Lets go of the input and the coefficients. The recovered mesh and the plans stay.
  void Release();

  // Calls function(dataset, arguments..., execution, error), and passes on the new messages.
  template <typename Function, typename... Arguments>
  void Run(const Reporter& reporter, Function function, Arguments... arguments) {
    const siac_execution execution = reporter.Execution();
    try {
      Call(function, this->Dataset(), arguments..., &execution);
    } catch (const Error&) {
      this->Report(reporter);
      throw;
    }
    this->Report(reporter);
  }

  // Adds the arrays, and what the settings derive from them, to the dataset's points. Returns
  // which points lie in the mesh; the others get zeros.
  std::vector<unsigned char> Probe(const ArrayList& arrays, const FilterSettings& settings,
                                   vtkDataSet* dataset, const Reporter& reporter);

private:
  void Lend(vtkDataObject* input, const FilterSettings& settings, const Communicator& ranks);
  void NoteIdleOptions();
  void Report(const Reporter& reporter);

  Communicator Ranks;
  std::unique_ptr<siac_dataset, void (*)(siac_dataset*)> Handle{nullptr, siac_dataset_destroy};
  std::optional<Pieces> Lent;
  std::vector<uint64_t> CellStamp;
  std::string LoadedKey;
  int Reported = 0;
  bool LoadedAhead = false;
};

} // namespace siac_plugin

#endif
