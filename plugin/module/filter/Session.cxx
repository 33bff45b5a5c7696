#include "filter/Session.h"

#include "convert/Points.h"

#include <vtkCompositeDataSet.h>
#include <vtkDataSet.h>
#include <vtkLogger.h>

#include <algorithm>

namespace siac_plugin {
namespace {

siac_input_options WithArrays(siac_input_options options, const std::vector<const char*>& names) {
  options.arrays = names.data();
  options.array_count = static_cast<int>(names.size());
  return options;
}

// All that the interpretation of an input depends on.
std::string KeyOf(vtkDataObject* input, const FilterSettings& settings, int ranks) {
  vtkMTimeType modified = std::max(input->GetMTime(), input->GetUpdateTime());
  for (vtkDataSet* block : vtkCompositeDataSet::GetDataSets(input)) {
    modified = std::max(modified, block->GetMTime());
  }
  const siac_input_options& in = settings.Input;
  std::string key = Text(input, ' ', modified, ' ', ranks, ' ', in.degree, ' ', in.basis, ' ',
                         in.space, ' ', in.tuple_order, ' ', in.samples_in_input, ' ',
                         in.periodic[0], in.periodic[1], in.periodic[2], in.rectilinear);
  for (const std::string& name : settings.Arrays) {
    key += '\0' + name;
  }
  return key;
}

} // namespace

std::vector<const char*> CStrings(const std::vector<std::string>& strings) {
  std::vector<const char*> pointers(strings.size());
  std::transform(strings.begin(), strings.end(), pointers.begin(),
                 [](const std::string& text) { return text.c_str(); });
  return pointers;
}

// If memory runs out, the handle stays null and the first call on it fails.
Session::Session() {
  siac_dataset* dataset = nullptr;
  siac_dataset_create(&dataset, nullptr);
  this->Handle.reset(dataset);
}

ArrayList Session::Arrays() const {
  ArrayList arrays;
  for (int index = 0; index < siac_dataset_array_count(this->Dataset()); ++index) {
    Call(siac_dataset_describe, this->Dataset(), index,
         &(arrays[index] = siac_array_info_defaults()));
  }
  return arrays;
}

void Session::Begin(const Communicator& ranks) {
  this->Ranks = ranks;
  Call(siac_dataset_set_peers, this->Dataset(), ranks.Peers());
  siac_dataset_clear_messages(this->Dataset());
  this->Reported = 0;
}

void Session::Release() {
  siac_dataset_clear(this->Dataset(), 1);
  this->Lent.reset();
  this->LoadedKey.clear();
}

void Session::Lend(vtkDataObject* input, const FilterSettings& settings,
                   const Communicator& ranks) {
  this->Release();
  this->Begin(ranks);
  Pieces& pieces = this->Lent.emplace(input);
  if (!ranks.Any(!pieces.IsEmpty())) {
    throw Error("The input is empty: it has no cells. Look for the reader's own error. If that is "
                "'Error parsing XML' and the file has AppendedData, the cause is a fault of "
                "ParaView before 5.12.1 with a newer libexpat: start ParaView with 'siac "
                "paraview', which avoids it, or write the data inline.");
  }
  std::vector<uint64_t> stamp = pieces.CellStamp();
  siac_dataset_clear(this->Dataset(), stamp == this->CellStamp);
  this->CellStamp = std::move(stamp);
  pieces.LendTo(this->Dataset(), settings.Arrays);
  LendFieldData(this->Dataset(), settings.DroppedFieldData);
}

void Session::FindMesh(vtkDataObject* input, FilterSettings settings, const Communicator& ranks) {
  this->Joint.reset();
  this->Lend(input, settings, ranks);
  siac_execution execution = siac_execution_defaults();
  Call(siac_peers_threads, ranks.Peers(), &execution.threads);
  settings.Input.mesh_only = 1;
  const std::vector<const char*> names = CStrings(settings.Arrays);
  const siac_input_options options = WithArrays(settings.Input, names);
  Call(siac_dataset_interpret, this->Dataset(), &options, &execution);
  this->NoteIdleOptions();
}

void Session::Load(vtkDataObject* input, const FilterSettings& settings, const Reporter& reporter) {
  this->Lend(input, settings, reporter.Ranks());
  const std::vector<const char*> names = CStrings(settings.Arrays);
  const siac_input_options options = WithArrays(settings.Input, names);
  this->Run(reporter, siac_dataset_interpret, &options);
  this->NoteIdleOptions();
}

void Session::NoteIdleOptions() {
  for (size_t i = 0; i < OptionTerms.size(); ++i) {
    this->IdleOptions[i] = siac_dataset_uses_option(this->Dataset(), OptionTerms[i]) == 0 ? 1 : 0;
  }
}

void Session::Update(vtkDataObject* input, const FilterSettings& settings,
                     const Reporter& reporter) {
  const Communicator& ranks = reporter.Ranks();
  const std::string key = KeyOf(input, settings, ranks.Size());
  if (ranks.Any(key != this->LoadedKey)) {
    this->Load(input, settings, reporter);
    this->LoadedKey = key;
  } else if (this->LoadedAhead) {
    this->Reported = 0;
    this->Report(reporter);
  } else {
    this->Begin(ranks);
  }
  this->LoadedAhead = false;
}

void Session::UpdateAhead(vtkDataObject* input, const FilterSettings& settings,
                          const Reporter& reporter) {
  this->Update(input, settings, reporter.Silenced());
  this->LoadedAhead = true;
}

void Session::Report(const Reporter& reporter) {
  const siac_message* messages = nullptr;
  const int count = siac_dataset_messages(this->Dataset(), &messages);
  for (; this->Reported < count; ++this->Reported) {
    const siac_message& message = messages[this->Reported];
    if (message.severity == SIAC_SEVERITY_WARNING) {
      reporter.Warn(InParaViewTerms(message.text));
    } else if (message.severity == SIAC_SEVERITY_HINT) {
      reporter.Hint(InParaViewTerms(message.text));
    } else {
      vtkLogF(TRACE, "%s", message.text);
    }
  }
}

std::vector<unsigned char> Session::Probe(const ArrayList& arrays, const FilterSettings& settings,
                                          vtkDataSet* dataset, const Reporter& reporter) {
  const int64_t count = dataset->GetNumberOfPoints();
  const ResultArrays results(arrays, settings, count, "Probe fewer points", reporter);
  const std::vector<double> points = PointsOf({dataset});
  std::vector<unsigned char> inside(count);
  results.Fill(reporter, [&](const ResultArrays::Job& job, const Reporter& part) {
    this->Run(part, siac_dataset_evaluate, job.Array, &job.Options, count, points.data(),
              &job.Outputs, inside.data());
  });
  results.AttachTo(dataset->GetPointData());
  return inside;
}

} // namespace siac_plugin
