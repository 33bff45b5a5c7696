#include "vtkSIACInfo.h"

#include "convert/Report.h"
#include "filter/Session.h"
#include "pipeline/Reporter.h"
#include "pipeline/Requests.h"
#include "support/Error.h"

#include <siac/summary.h>

#include <vtkDataSetAttributes.h>
#include <vtkDoubleArray.h>
#include <vtkIdTypeArray.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkIntArray.h>
#include <vtkObjectFactory.h>
#include <vtkStringArray.h>
#include <vtkTable.h>

#include <array>
#include <sstream>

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

// A general mesh has no rows of elements to count, and is described by the box around it.
siac_grid BoxAround(const double bounds[6]) {
  siac_grid box = siac_grid_defaults();
  for (int axis = 0; axis < 3; ++axis) {
    box.elements[axis] = 0;
    box.lower[axis] = bounds[2 * axis];
    box.upper[axis] = bounds[2 * axis + 1];
    box.dimension = box.upper[axis] - box.lower[axis] > 1e-6 * (bounds[1] - bounds[0])
                        ? axis + 1
                        : box.dimension;
  }
  return box;
}

void DescribeMesh(const siac_grid& grid, const siac_frame& frame, vtkFieldData* axes) {
  for (int axis = 0; axis < grid.dimension; ++axis) {
    Append<vtkStringArray>(axes, "Axis", Text("xyz"[frame.axes[axis]]));
    Append<vtkIntArray>(axes, "Elements", static_cast<int>(grid.elements[axis]));
    Append<vtkDoubleArray>(axes, "Lower", grid.lower[axis]);
    Append<vtkDoubleArray>(axes, "Upper", grid.upper[axis]);
    Append<vtkIntArray>(axes, "Uniform", !grid.edges[axis] && grid.elements[axis] > 0);
    Append<vtkIntArray>(axes, "Periodic", grid.periodic[axis]);
  }
}

void DescribeArray(int dimension, const siac_frame& frame, const siac_array_info& array,
                   const siac_verdict& verdict, vtkFieldData* rows) {
  Append<vtkStringArray>(rows, "Array", array.name);
  Append<vtkIntArray>(rows, "Components", array.components);
  for (int axis = 0; axis < dimension; ++axis) {
    const std::string name = Text("Degree", "XYZ"[frame.axes[axis]]);
    Append<vtkIntArray>(rows, name.c_str(), array.degree[axis]);
  }
  Append<vtkStringArray>(rows, "Basis", siac_basis_name(array.basis));
  Append<vtkStringArray>(rows, "Space", siac_space_name(array.space));
  Append<vtkDoubleArray>(rows, "Rounding", array.rounding);
  Append<vtkDoubleArray>(rows, "Size", verdict.size);
  Append<vtkDoubleArray>(rows, "Jump", verdict.jump);
  Append<vtkIntArray>(rows, "Resolved", verdict.resolved);
  Append<vtkStringArray>(rows, "Backend", verdict.backend);
  Append<vtkDoubleArray>(rows, "KernelFraction", verdict.kernel_fraction);
  Append<vtkDoubleArray>(rows, "EstimatedError", verdict.estimated_error);
  Append<vtkStringArray>(rows, "Action", verdict.action);
  Append<vtkStringArray>(rows, "Outlook", verdict.outlook);
}

// Of the mesh, if the verdict is null.
void Summarize(siac_dataset* dataset, int array, const siac_verdict* verdict, vtkTable* summary) {
  const char* text = nullptr;
  Call(siac_dataset_summarize, dataset, array, verdict, &text);
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    Append<vtkStringArray>(summary->GetRowData(), "Summary", line);
  }
}

} // namespace

int vtkSIACInfo::FillOutputPortInformation(int, vtkInformation* info) {
  info->Set(vtkDataObject::DATA_TYPE_NAME(), "vtkTable");
  return 1;
}

int vtkSIACInfo::RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs,
                                     vtkInformationVector*) {
  RequestOwnPiece(inputs[0]->GetInformationObject(0), Communicator());
  return 1;
}

int vtkSIACInfo::RequestData(vtkInformation*, vtkInformationVector** inputs,
                             vtkInformationVector* outputs) {
  return RunGuarded(this, outputs, [&](const Reporter& reporter) {
    const FilterSettings settings = this->GetSettings();
    this->Session->Load(vtkDataObject::GetData(inputs[0]), settings, reporter.Part(0, 0.5));
    siac_grid grid = siac_grid_defaults();
    siac_frame frame{{}, {}, {0, 1, 2}};
    int64_t elements = 0;
    double bounds[6];
    const siac_mesh_kind kind =
        siac_dataset_kind(this->Session->Dataset(), nullptr, &elements, bounds);
    if (kind == SIAC_MESH_GENERAL) {
      grid = BoxAround(bounds);
    } else {
      Call(siac_dataset_grid, this->Session->Dataset(), &grid, &frame);
    }
    vtkTable* table = vtkTable::GetData(outputs);
    table->Initialize();
    DescribeMesh(grid, frame, table->GetFieldData());
    vtkTable* summary = vtkTable::GetData(outputs, 2);
    summary->Initialize();
    Summarize(this->Session->Dataset(), 0, nullptr, summary);
    const ArrayList arrays = this->Session->Arrays();
    const double step = 0.5 / static_cast<double>(arrays.size());
    for (const auto& [index, array] : arrays) {
      siac_verdict verdict = siac_verdict_defaults();
      this->Session->Run(reporter.Part(0.5 + index * step, 0.5 + (index + 1) * step),
                         siac_dataset_assess, index, &settings.Plan, &verdict);
      Summarize(this->Session->Dataset(), index, &verdict, summary);
      DescribeArray(grid.dimension, frame, array, verdict, table->GetRowData());
      Append<vtkStringArray>(table->GetRowData(), "Mesh",
                             std::array{"Cartesian", "Split Boxes", "General"}[kind]);
      Append<vtkIdTypeArray>(table->GetRowData(), "ElementCount", elements);
    }
    this->Session->Release();
    MakeReport(table, vtkTable::GetData(outputs, 1));
  });
}
