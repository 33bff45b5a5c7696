#include "vtkDifferentialFilter.h"

#include "fem/DifferentialCache.h"
#include "fem/PointFields.h"
#include "fem/WholeInput.h"
#include "pipeline/Inputs.h"
#include "pipeline/Reporter.h"
#include "support/Error.h"

#include <vtkDataObjectTree.h>
#include <vtkDataObjectTreeIterator.h>
#include <vtkDataSet.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

#include <algorithm>

using namespace siac_plugin;

namespace {

double Tolerance(vtkDataArray* array, const double* values) {
  return siac_differential_tolerance(
      values, array->GetNumberOfTuples(), array->GetNumberOfComponents(),
      array->GetDataType() == VTK_FLOAT ? SIAC_TYPE_FLOAT : SIAC_TYPE_DOUBLE);
}

// Finds, array by array, which periodic axes of a grid repeat their first plane.
class EndsFinder {
public:
  EndsFinder(const siac_grid* nodes, int setting) : Nodes(nodes), Setting(setting) {}

  std::array<bool, 3> Repeated(vtkDataArray* array, const double* values) {
    std::array<bool, 3> repeated{};
    repeated.fill(this->Setting == vtkDifferentialFilter::ENDS_REPEATED);
    if (this->Setting == vtkDifferentialFilter::ENDS_AUTO && this->Nodes &&
        std::count(this->Nodes->periodic, this->Nodes->periodic + 3, 0) < 3) {
      siac_ends ends[3];
      Call(siac_differential_find_ends, this->Nodes, values, array->GetNumberOfComponents(),
           Tolerance(array, values), ends);
      for (int axis = 0; axis < 3; ++axis) {
        repeated[axis] = ends[axis] != SIAC_ENDS_DISTINCT;
        this->Witness[axis][ends[axis]] = array->GetName();
      }
    }
    return repeated;
  }

  void WarnOfDisagreement(const Reporter& reporter) const {
    for (int axis = 0; axis < 3; ++axis) {
      const auto& seen = this->Witness[axis];
      if (seen.count(SIAC_ENDS_REPEATED) && seen.count(SIAC_ENDS_DISTINCT)) {
        reporter.Warn(Text("Along ", "xyz"[axis], ", the last plane of \"",
                           seen.at(SIAC_ENDS_REPEATED), "\" repeats the first and that of \"",
                           seen.at(SIAC_ENDS_DISTINCT),
                           "\" does not, so they were given different periods. Set PeriodicEnds, "
                           "or filter only the periodic arrays."));
      }
    }
  }

private:
  const siac_grid* Nodes;
  int Setting;
  std::array<std::map<siac_ends, std::string>, 3> Witness; // an array that showed each kind of ends
};

void Split(const siac_differential* filter, int order, vtkDataArray* array, const double* values,
           vtkDataSet* output, const Reporter& reporter) {
  const std::string name = array->GetName();
  double mismatch = 0.0;
  siac_differential_fields fields = siac_differential_fields_defaults(values);
  fields.components = array->GetNumberOfComponents();
  fields.order = order;
  fields.average = AddPointField(output, name + "_average", array);
  fields.deconvolved = AddPointField(output, name + "_deconvolved", array);
  fields.fluctuation = AddPointField(output, name + "_fluctuation", array);
  fields.end_mismatch = &mismatch;
  const siac_execution execution = reporter.Execution();
  try {
    Call(siac_differential_apply, filter, &fields, &execution);
  } catch (const Error& failure) {
    throw Error("\"", name, "\" cannot be filtered. ", failure.what());
  }
  if (mismatch > 0.0 && mismatch > Tolerance(array, values)) {
    reporter.Warn(Text("The values of \"", name, "\" differ by up to ", mismatch,
                       " between the two ends of a periodic axis, which are taken for one place. "
                       "Turn the periodicity off, or on an image set PeriodicEnds to Distinct."));
  }
}

// Shallow-copies the input, and returns the output's own copy of one of its blocks.
vtkDataSet* CopyInput(vtkDataObject* input, vtkDataSet* block, vtkDataObject* output) {
  output->ShallowCopy(input);
  auto* tree = vtkDataObjectTree::SafeDownCast(input);
  if (!tree || !block) {
    return vtkDataSet::SafeDownCast(output);
  }
  auto* outputTree = vtkDataObjectTree::SafeDownCast(output);
  outputTree->CopyStructure(tree);
  const auto copy = vtk::TakeSmartPointer(block->NewInstance());
  copy->ShallowCopy(block);
  const auto leaf = vtk::TakeSmartPointer(tree->NewTreeIterator());
  for (leaf->InitTraversal(); !leaf->IsDoneWithTraversal(); leaf->GoToNextItem()) {
    vtkDataObject* original = leaf->GetCurrentDataObject();
    outputTree->SetDataSet(leaf, original == block ? copy.Get() : original);
  }
  return copy;
}

} // namespace

vtkStandardNewMacro(vtkDifferentialFilter);

vtkDifferentialFilter::vtkDifferentialFilter() : Cache(std::make_unique<DifferentialCache>()) {}

vtkDifferentialFilter::~vtkDifferentialFilter() = default;

void vtkDifferentialFilter::AddArray(const char* name) {
  if (name && *name) {
    this->Arrays.emplace_back(name);
    this->Modified();
  }
}

void vtkDifferentialFilter::ClearArrays() {
  this->Arrays.clear();
  this->Modified();
}

int vtkDifferentialFilter::FillInputPortInformation(int, vtkInformation* info) {
  AcceptAnyInput(info);
  return 1;
}

int vtkDifferentialFilter::RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs,
                                               vtkInformationVector*) {
  RequestWholeInput(inputs[0]->GetInformationObject(0));
  return 1;
}

int vtkDifferentialFilter::RequestData(vtkInformation*, vtkInformationVector** inputs,
                                       vtkInformationVector* outputs) {
  return RunGuarded(this, outputs, [&](const Reporter& reporter) {
    vtkDataObject* input = vtkDataObject::GetData(inputs[0]);
    vtkDataSet* block = FindWholeInput(input, outputs->GetInformationObject(0));
    vtkDataSet* output = CopyInput(input, block, vtkDataObject::GetData(outputs));
    if (block) {
      this->Filter(block, output, reporter);
    }
  });
}

void vtkDifferentialFilter::Filter(vtkDataSet* input, vtkDataSet* output,
                                   const Reporter& reporter) {
  const std::array<bool, 3> periodic{this->PeriodicX, this->PeriodicY, this->PeriodicZ};
  this->Cache->Update(input, this->Radius, static_cast<siac_differential_boundary>(this->Boundary),
                      periodic, reporter);
  const std::vector<vtkDataArray*> arrays = SelectPointArrays(input, this->Arrays);
  EndsFinder ends(this->Cache->Nodes(), this->PeriodicEnds);
  for (size_t i = 0; i < arrays.size(); ++i) {
    const Reporter part = reporter.Part(double(i) / arrays.size(), double(i + 1) / arrays.size());
    const vtkSmartPointer<vtkDoubleArray> doubles = AsDoubles(arrays[i]);
    const double* values = doubles->GetPointer(0);
    const siac_differential* filter =
        this->Cache->Filter(ends.Repeated(arrays[i], values), part.Part(0.0, 0.3));
    Split(filter, this->DeconvolutionOrder, arrays[i], values, output, part.Part(0.3, 1.0));
    AddFieldNumber(output, "SIAC_Radius", siac_differential_radius(filter));
  }
  ends.WarnOfDisagreement(reporter);
}
