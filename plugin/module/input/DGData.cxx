#include "input/DGData.h"

#include "common/Error.h"
#include "common/Reporter.h"
#include "distributed/Delivery.h"
#include "distributed/Node.h"
#include "input/Guards.h"
#include "input/NodalReader.h"
#include "input/Source.h"

#include <siac/inspect.h>

namespace siac_plugin {
namespace {

// The share of the progress that recovering the mesh takes.
constexpr double MeshShare = 0.5;

void WarnOfNonFinite(const Field& field, const Values& values, const Reporter& reporter) {
  const siac_execution execution = reporter.Execution();
  int64_t count = 0;
  if (values.Tuples > 0) {
    Call(siac_values_count_nonfinite, values.Data.get(), values.Type, values.Tuples * values.Width,
         &execution, &count);
  }
  count = static_cast<int64_t>(reporter.Ranks().Sum(static_cast<double>(count)));
  if (count > 0) {
    reporter.Warn(Text("'", field.Name, "' has ", count, count == 1 ? " value" : " values",
                       " that ", count == 1 ? "is" : "are",
                       " NaN or Inf. The output is not finite within the kernel's reach of ",
                       count == 1 ? "it" : "them", ", and is unaffected elsewhere."));
  }
}

DGArray ReadModal(const Source& source, const Field& field, const Values& values) {
  const siac_element element = source.Given.Fit(source.Mesh, field.Width).value();
  const int components = field.Width / CountModes(element, source.Mesh.Dimension);
  return {field.Name, element, values.Coefficients(components), source.Rounding(field),
          values.Data};
}

} // namespace

DGMesh DGMesh::Part(const Box& box) const {
  DGMesh part = *this;
  for (int axis = 0; axis < this->Dimension; ++axis) {
    const auto first = this->Edges[axis].begin() + box.First[axis];
    part.Edges[axis].assign(first, first + box.Count[axis] + 1);
    part.Periodic[axis] = this->Periodic[axis] && box.Count[axis] == this->Counts()[axis];
  }
  return part;
}

DGArray Fetch(const DGMesh& mesh, const DGArray& share, const Box& wanted, const Team& team) {
  if (team.IsAlone()) {
    return share;
  }
  const Box own = mesh.ShareOf(team);
  const Values held{share.Storage, share.Coefficients.type,
                    share.Coefficients.components * CountModes(share.Element, mesh.Dimension),
                    own.Volume()};
  DGArray array = share;
  array.Storage = Deliver(team, mesh.Counts(), RunsOf(own, held, mesh.Counts()), held, wanted).Data;
  array.Coefficients.data = array.Storage.get();
  array.Coefficients.box = wanted.ForLibrary();
  return array;
}

DGReader::DGReader() : Cache(std::make_unique<CellMeshCache>()) {}

DGReader::~DGReader() = default;

DGMesh DGReader::ReadMesh(vtkDataObject* input, const InputSettings& settings, const Team& team) {
  siac_execution execution = siac_execution_defaults();
  execution.threads = ShareOfCores(team);
  return Source(input, settings, team, *this->Cache, execution).Mesh;
}

DGData DGReader::Read(vtkDataObject* input, const InputSettings& settings,
                      const Reporter& reporter) {
  const Reporter meshPart = reporter.Part(0.0, MeshShare);
  const Source source(input, settings, reporter.Ranks(), *this->Cache, meshPart.Execution());
  for (const std::string& hint : source.Hints) {
    reporter.Hint(hint);
  }
  DGData data{source.Mesh, {}};
  std::optional<NodalReader> nodal;
  if (source.Kind != Form::Modal) {
    nodal.emplace(source, reporter);
  }
  const double share = (1.0 - MeshShare) / static_cast<double>(source.Fields.size());
  double done = MeshShare;
  for (const Field& field : source.Fields) {
    const Reporter part = reporter.Part(done, done + share);
    const Reporter gathering = part.Part(0.0, 0.4);
    const Values values = source.Gather(field, gathering.Execution());
    WarnOfNonFinite(field, values, part.Part(0.4, 0.5));
    if (!nodal) {
      data.Arrays.push_back(ReadModal(source, field, values));
    } else if (auto array = nodal->Read(field, values, part.Part(0.5, 1.0))) {
      data.Arrays.push_back(std::move(*array));
    }
    done += share;
  }
  if (data.Arrays.empty()) {
    throw Error("No array is a polynomial within every element. Set SamplesInInput and Degree, or "
                "set Degree to 0 for finite-volume data.");
  }
  for (DGArray& array : data.Arrays) {
    array.Coefficients.box = data.Mesh.ShareOf(reporter.Ranks()).ForLibrary();
  }
  CheckJumps(source, data, reporter);
  return data;
}

} // namespace siac_plugin
