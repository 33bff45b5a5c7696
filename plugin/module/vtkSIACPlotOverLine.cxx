#include "vtkSIACPlotOverLine.h"

#include "convert/Points.h"
#include "filter/Session.h"
#include "pipeline/Reporter.h"
#include "pipeline/Requests.h"
#include "support/Error.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>
#include <cmath>

using namespace siac_plugin;

vtkStandardNewMacro(vtkSIACPlotOverLine);

namespace {

// The probe's zeros would pass for values in a chart or a saved table.
void BlankOutside(const std::vector<unsigned char>& inside, vtkPointData* results) {
  for (int index = 0; index < results->GetNumberOfArrays(); ++index) {
    vtkDataArray* array = results->GetArray(index);
    const std::vector<double> blank(array->GetNumberOfComponents(), NAN);
    for (vtkIdType point = 0; point < array->GetNumberOfTuples(); ++point) {
      if (!inside[point]) {
        array->SetTuple(point, blank.data());
      }
    }
  }
}

} // namespace

int vtkSIACPlotOverLine::FillOutputPortInformation(int, vtkInformation* info) {
  info->Set(vtkDataObject::DATA_TYPE_NAME(), "vtkPolyData");
  return 1;
}

int vtkSIACPlotOverLine::RequestInformation(vtkInformation*, vtkInformationVector**,
                                            vtkInformationVector* outputs) {
  outputs->GetInformationObject(0)->Remove(vtkStreamingDemandDrivenPipeline::WHOLE_EXTENT());
  return 1;
}

int vtkSIACPlotOverLine::RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs,
                                             vtkInformationVector* outputs) {
  RequestOwnPiece(inputs[0]->GetInformationObject(0),
                  this->GetDataRanks(outputs->GetInformationObject(0)));
  return 1;
}

int vtkSIACPlotOverLine::RequestData(vtkInformation*, vtkInformationVector** inputs,
                                     vtkInformationVector* outputs) {
  return this->RunRequest(outputs, [&](const Reporter& reporter) {
    if (this->Resolution < 1) {
      throw Error("Resolution is ", this->Resolution, ". Give 1 or more.");
    }
    const FilterSettings settings = this->GetSettings();
    this->Session->Update(vtkDataObject::GetData(inputs[0]), settings, reporter.Part(0, 0.2));
    vtkPolyData* line = vtkPolyData::GetData(outputs);
    line->Initialize();
    const vtkSmartPointer<vtkDataArray> distances = MakeStraightLine(
        this->Point1, this->Point2, reporter.Ranks().Rank() == 0 ? this->Resolution : 0, line);
    const std::vector<unsigned char> inside =
        this->Session->Probe(this->Session->Arrays(), settings, line, reporter.Part(0.2, 1));
    if (!reporter.Ranks().Any(std::count(inside.begin(), inside.end(), 1) > 0)) {
      throw Error(
          "No point of the line lies in the mesh. Move Point1 and Point2 into it, and for a "
          "2D mesh into its plane.");
    }
    BlankOutside(inside, line->GetPointData());
    line->GetPointData()->AddArray(distances);
    AddMask(inside, line);
  });
}
