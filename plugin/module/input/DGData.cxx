#include "input/DGData.h"

#include "common/Error.h"
#include "common/Reporter.h"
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
  Call(siac_values_count_nonfinite, values.Data.get(), values.Type, values.Tuples * values.Width,
       &execution, &count);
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

DGReader::DGReader() : Cache(std::make_unique<CellMeshCache>()) {}

DGReader::~DGReader() = default;

DGMesh DGReader::ReadMesh(vtkDataObject* input, const InputSettings& settings) {
  return Source(input, settings, *this->Cache, siac_execution_defaults()).Mesh;
}

DGData DGReader::Read(vtkDataObject* input, const InputSettings& settings,
                      const Reporter& reporter) {
  const Reporter meshPart = reporter.Part(0.0, MeshShare);
  const Source source(input, settings, *this->Cache, meshPart.Execution());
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
  CheckJumps(source, data, reporter);
  return data;
}

DGData ReadDGData(vtkDataObject* input, const InputSettings& settings, const Reporter& reporter) {
  return DGReader().Read(input, settings, reporter);
}

} // namespace siac_plugin
