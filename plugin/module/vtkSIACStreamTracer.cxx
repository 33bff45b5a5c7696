#include "vtkSIACStreamTracer.h"

#include "common/Error.h"
#include "common/Inputs.h"
#include "common/Reporter.h"
#include "filter/FilterSession.h"
#include "filter/MeshFrame.h"
#include "filter/Pipeline.h"
#include "filter/Relay.h"
#include "filter/Streamlines.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkPolyData.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>

using namespace siac_plugin;
using Keys = vtkStreamingDemandDrivenPipeline;
using Names = std::vector<std::string>;

vtkStandardNewMacro(vtkSIACStreamTracer);

namespace {

// How far a line goes without a MaximumTime, in diagonals of the mesh.
constexpr double DefaultLength = 4;

bool Contains(const Names& names, const std::string& name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

std::vector<DGArray> VelocityArrays(const DGData& data, const Names& names) {
  std::vector<DGArray> chosen;
  std::string available;
  for (const DGArray& array : data.Arrays) {
    const int components = array.Coefficients.components;
    available += (available.empty() ? "'" : ", '") + array.Name + "'";
    if (names.empty() && components >= data.Mesh.Dimension && components <= 3) {
      chosen.push_back(array);
    }
  }
  if (names.empty() && chosen.size() != 1) {
    throw Error(
        "It is not clear which of ", available,
        " is the velocity. Set Vectors to one vector array, or to one scalar array for each "
        "component.");
  }
  for (const std::string& name : names) {
    const auto found = std::find_if(data.Arrays.begin(), data.Arrays.end(),
                                    [&](const DGArray& array) { return array.Name == name; });
    if (found == data.Arrays.end()) {
      throw Error("The input has no DG array '", name, "'. Set Vectors to one of ", available, ".");
    }
    chosen.push_back(*found);
  }
  return chosen;
}

// Components lie along x, y and z; but where those cannot span the mesh, along its own axes.
void SetVelocityAxes(const DGMesh& mesh, const std::vector<DGArray>& velocity,
                     siac_streamline_options& options) {
  int components = 0;
  for (const DGArray& array : velocity) {
    components += array.Coefficients.components;
  }
  if (components == 3 || LiesAlongFirstAxes(mesh)) {
    GetMeshAxes(mesh, options.axes);
  }
}

} // namespace

vtkSIACStreamTracer::vtkSIACStreamTracer() {
  this->SetNumberOfInputPorts(3);
}

void vtkSIACStreamTracer::AddVectors(const char* name) {
  if (name && *name) {
    // ParaView's own tracer takes ['POINTS', name], and scripts will too.
    if (this->Vectors == Names{"POINTS"} || this->Vectors == Names{"CELLS"}) {
      this->Vectors.clear();
    }
    this->Vectors.emplace_back(name);
    this->Modified();
  }
}

void vtkSIACStreamTracer::ClearVectors() {
  this->Vectors.clear();
  this->Modified();
}

int vtkSIACStreamTracer::FillInputPortInformation(int port, vtkInformation* info) {
  info->Set(vtkAlgorithm::INPUT_IS_OPTIONAL(), port > 0);
  return this->Superclass::FillInputPortInformation(port, info);
}

int vtkSIACStreamTracer::FillOutputPortInformation(int, vtkInformation* info) {
  info->Set(vtkDataObject::DATA_TYPE_NAME(), "vtkPolyData");
  return 1;
}

int vtkSIACStreamTracer::RequestInformation(vtkInformation*, vtkInformationVector**,
                                            vtkInformationVector* outputs) {
  outputs->GetInformationObject(0)->Remove(Keys::WHOLE_EXTENT());
  return 1;
}

int vtkSIACStreamTracer::RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs,
                                             vtkInformationVector* outputs) {
  for (int port = 0; port < this->GetNumberOfInputPorts(); ++port) {
    if (vtkInformation* inputInfo = inputs[port]->GetInformationObject(0)) {
      RequestOwnPiece(inputInfo, this->GetDataTeam(outputs->GetInformationObject(0)));
    }
  }
  return 1;
}

int vtkSIACStreamTracer::RequestData(vtkInformation*, vtkInformationVector** inputs,
                                     vtkInformationVector* outputs) {
  return this->RunRequest(outputs, [&](const Reporter& reporter) {
    this->Execute(inputs, vtkPolyData::GetData(outputs), reporter);
  });
}

void vtkSIACStreamTracer::Execute(vtkInformationVector** inputs, vtkPolyData* output,
                                  const Reporter& reporter) {
  const bool fromWidget = !vtkDataObject::GetData(inputs[1]);
  vtkDataObject* seeds = vtkDataObject::GetData(inputs[fromWidget ? 2 : 1]);
  if (!seeds) {
    throw Error("There are no seeds. Set Seeds to any dataset.");
  }
  RequirePoints(seeds);
  FilterSettings settings = this->GetSettings();
  const Names carried = settings.Input.Arrays;
  if (this->Vectors.empty()) {
    settings.Input.Arrays.clear();
  }
  for (const std::string& name : this->Vectors) {
    if (!Contains(settings.Input.Arrays, name)) {
      settings.Input.Arrays.push_back(name);
    }
  }
  if (this->TraceUnfiltered) {
    settings.Plan.Method = SIAC_METHOD_UNFILTERED;
  }
  FilteredFields& fields =
      this->Session->Fields(vtkDataObject::GetData(inputs[0]), settings, reporter.Part(0, 0.1));
  const DGMesh& mesh = fields.Data.Mesh;
  const std::vector<DGArray> velocityArrays = VelocityArrays(fields.Data, this->Vectors);
  std::vector<std::vector<const siac_field*>> velocity(velocityArrays.size());
  std::transform(
      velocityArrays.begin(), velocityArrays.end(), velocity.begin(),
      [&](const DGArray& array) { return fields.Get(array, false, reporter.Part(0.1, 0.3)); });

  siac_streamline_options options = siac_streamline_options_defaults();
  options.integrator = static_cast<siac_integrator>(this->Integrator);
  options.time_step = this->TimeStep;
  options.tolerance = this->Tolerance;
  options.maximum_steps = this->MaximumSteps;
  if (this->MaximumTime != 0.0) {
    options.maximum_time = this->MaximumTime;
  } else {
    options.maximum_length = DefaultLength * MeshDiagonal(mesh);
  }
  SetVelocityAxes(mesh, velocityArrays, options);
  const Team& team = reporter.Ranks();
  std::vector<Streamline> lines =
      SeedStreamlines(mesh, seeds, fromWidget ? OffPlane::Project : OffPlane::Reject,
                      this->Direction != BACKWARD, this->Direction != FORWARD, team);
  lines = RelayStreamlines(mesh, std::move(lines), team, [&](std::vector<Streamline>& legs) {
    TraceStreamlines(velocity, options, legs, reporter.Part(0.3, 0.9));
  });
  MakePolylines(mesh, lines, output);
  if (team.Any(!lines.empty()) && !team.Any(output->GetNumberOfLines() > 0)) {
    reporter.Warn("No seed lies inside the mesh, so there are no streamlines. Move the seeds; on a "
                  "2D mesh they must lie in its plane.");
  }

  std::vector<DGArray> shown;
  for (const DGArray& array : fields.Data.Arrays) {
    const auto isThis = [&](const DGArray& other) { return other.Name == array.Name; };
    if (Contains(carried, array.Name) ||
        std::any_of(velocityArrays.begin(), velocityArrays.end(), isThis)) {
      shown.push_back(array);
    }
  }
  fields.Probe(shown, settings.Output, output, reporter.Part(0.9, 1));
}
