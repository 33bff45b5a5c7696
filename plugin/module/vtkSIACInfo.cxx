#include "vtkSIACInfo.h"

#include "common/Error.h"
#include "common/Reporter.h"
#include "filter/FilterSession.h"
#include "filter/Pipeline.h"

#include <siac/assess.h>
#include <siac/jumps.h>

#include <vtkDataSetAttributes.h>
#include <vtkDoubleArray.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkIntArray.h>
#include <vtkObjectFactory.h>
#include <vtkStringArray.h>
#include <vtkTable.h>

using namespace siac_plugin;

vtkStandardNewMacro(vtkSIACInfo);

namespace {

template <typename Array, typename Value>
void Append(vtkFieldData* columns, const char* name, const Value& value) {
  if (!columns->HasArray(name)) {
    const vtkNew<Array> column;
    column->SetName(name);
    columns->AddArray(column);
  }
  Array::SafeDownCast(columns->GetAbstractArray(name))->InsertNextValue(value);
}

void DescribeMesh(const DGMesh& mesh, vtkFieldData* axes) {
  for (int axis = 0; axis < mesh.Dimension; ++axis) {
    const std::vector<double>& edges = mesh.Edges[axis];
    Append<vtkStringArray>(axes, "Axis", Text("xyz"[mesh.FrameAxis[axis]]));
    Append<vtkIntArray>(axes, "Elements", static_cast<int>(edges.size()) - 1);
    Append<vtkDoubleArray>(axes, "Lower", edges.front());
    Append<vtkDoubleArray>(axes, "Upper", edges.back());
    Append<vtkIntArray>(axes, "Uniform", mesh.Uniform[axis]);
    Append<vtkIntArray>(axes, "Periodic", mesh.Periodic[axis]);
  }
}

void DescribeArray(const DGMesh& mesh, const DGArray& array, const siac_plan* adaptive,
                   const Reporter& reporter, vtkFieldData* rows) {
  const siac_grid grid = mesh.Grid();
  double jump = 0.0;
  double size = 0.0;
  Call(siac_jumps_measure, &grid, &array.Element, &array.Coefficients, &jump, &size);
  const siac_execution execution = reporter.Execution();
  siac_residuals residuals{};
  Call(siac_plan_residuals, adaptive, &array.Coefficients, nullptr, &execution, &residuals);

  Append<vtkStringArray>(rows, "Array", array.Name);
  Append<vtkIntArray>(rows, "Components", array.Coefficients.components);
  for (int axis = 0; axis < mesh.Dimension; ++axis) {
    const std::string name = Text("Degree", "XYZ"[mesh.FrameAxis[axis]]);
    Append<vtkIntArray>(rows, name.c_str(), array.Element.degree[axis]);
  }
  Append<vtkStringArray>(rows, "Basis", siac_basis_name(array.Element.basis));
  Append<vtkStringArray>(rows, "Space", siac_space_name(array.Element.space));
  Append<vtkDoubleArray>(rows, "Rounding", array.Rounding);
  Append<vtkDoubleArray>(rows, "Size", size);
  Append<vtkDoubleArray>(rows, "Jump", jump);
  Append<vtkIntArray>(rows, "Resolved", residuals.unresolved == 0);
}

} // namespace

int vtkSIACInfo::FillOutputPortInformation(int, vtkInformation* info) {
  info->Set(vtkDataObject::DATA_TYPE_NAME(), "vtkTable");
  return 1;
}

int vtkSIACInfo::RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs,
                                     vtkInformationVector*) {
  RequestOwnPiece(inputs[0]->GetInformationObject(0), Team());
  return 1;
}

int vtkSIACInfo::RequestData(vtkInformation*, vtkInformationVector** inputs,
                             vtkInformationVector* outputs) {
  return RunGuarded(this, outputs, [&](const Reporter& reporter) {
    const FilterSettings settings = this->GetSettings();
    const DGData data = this->Session->Reader.Read(vtkDataObject::GetData(inputs[0]),
                                                   settings.Input, reporter.Part(0, 0.5));
    vtkTable* table = vtkTable::GetData(outputs);
    table->Initialize();
    DescribeMesh(data.Mesh, table->GetFieldData());
    const double share = 0.5 / static_cast<double>(data.Arrays.size());
    double done = 0.5;
    for (const DGArray& array : data.Arrays) {
      const Plan plan = this->Session->Plans.Get(data.Mesh, array.Element,
                                                 settings.Plan.With(SIAC_METHOD_ADAPTIVE));
      DescribeArray(data.Mesh, array, plan.get(), reporter.Part(done, done + share),
                    table->GetRowData());
      done += share;
    }
  });
}
