#include "vtkGkeyllReader.h"

#include "gkeyll/GkylFile.h"
#include "gkeyll/GkylSeries.h"
#include "pipeline/Reporter.h"
#include "support/Error.h"

#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <exception>
#include <optional>
#include <set>

using namespace siac_plugin;
using Pipeline = vtkStreamingDemandDrivenPipeline;

// What RequestInformation found. It runs as soon as a file is named, before the user can set an
// override, so whatever it has to say waits for RequestData.
struct vtkGkeyllReader::Survey {
  std::optional<GkylSeries> Series;
  std::exception_ptr Failure;
  std::set<std::string> Said; // so that an animation does not repeat it at every frame

  bool IsNews(const char* remark) { return remark && *remark && this->Said.insert(remark).second; }
};

namespace {

void Announce(const ImageGeometry& geometry, const std::vector<double>& times,
              vtkInformation* output) {
  output->Set(Pipeline::WHOLE_EXTENT(), geometry.Extent.data(), 6);
  output->Set(vtkDataObject::ORIGIN(), geometry.Origin.data(), 3);
  output->Set(vtkDataObject::SPACING(), geometry.Spacing.data(), 3);
  output->Set(vtkAlgorithm::CAN_PRODUCE_SUB_EXTENT(), 1);
  output->Remove(Pipeline::TIME_STEPS());
  output->Remove(Pipeline::TIME_RANGE());
  if (!times.empty()) {
    const double range[] = {times.front(), times.back()};
    output->Set(Pipeline::TIME_STEPS(), times.data(), static_cast<int>(times.size()));
    output->Set(Pipeline::TIME_RANGE(), range, 2);
  }
}

// Splitting an axis of few cells, VTK gives some pieces a flat extent. Those own no cells.
std::array<int, 6> ExtentToRead(vtkInformation* request) {
  std::array<int, 6> extent{};
  request->Get(Pipeline::UPDATE_EXTENT(), extent.data());
  const int* unsplit = request->Get(vtkDataObject::ALL_PIECES_EXTENT());
  if (unsplit && request->Get(Pipeline::UPDATE_NUMBER_OF_PIECES()) > 1) {
    for (int low = 0; low < 6; low += 2) {
      if (extent[low] == extent[low + 1] && unsplit[low] < unsplit[low + 1]) {
        return ImageGeometry().Extent;
      }
    }
  }
  return extent;
}

} // namespace

vtkStandardNewMacro(vtkGkeyllReader);

vtkGkeyllReader::vtkGkeyllReader() {
  this->SetNumberOfInputPorts(0);
}

vtkGkeyllReader::~vtkGkeyllReader() = default;

void vtkGkeyllReader::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  for (const std::string& name : this->FileNames) {
    os << indent << "FileName: " << name << "\n";
  }
  os << indent << "BasisType: " << this->BasisType << "\n"
     << indent << "Degree: " << this->Degree << "\n"
     << indent << "VelocityDimensions: " << this->VelocityDimensions << "\n";
}

void vtkGkeyllReader::AddFileName(const char* name) {
  if (name && *name) {
    this->FileNames.emplace_back(name);
    this->Modified();
  }
}

void vtkGkeyllReader::RemoveAllFileNames() {
  this->FileNames.clear();
  this->Modified();
}

void vtkGkeyllReader::SetFileName(const char* name) {
  this->RemoveAllFileNames();
  this->AddFileName(name);
}

int vtkGkeyllReader::RequestInformation(vtkInformation*, vtkInformationVector**,
                                        vtkInformationVector* outputs) {
  siac_gkyl_options options = siac_gkyl_options_defaults();
  options.basis = static_cast<siac_gkyl_basis>(this->BasisType);
  options.degree = this->Degree;
  options.velocity_dimensions = this->VelocityDimensions;
  this->Surveyed = std::make_unique<Survey>();
  try {
    const GkylSeries& series = this->Surveyed->Series.emplace(this->FileNames, options);
    Announce(series.Geometry(), series.Times(), outputs->GetInformationObject(0));
  } catch (const std::exception&) {
    this->Surveyed->Failure = std::current_exception();
    Announce({}, {}, outputs->GetInformationObject(0));
  }
  return 1;
}

int vtkGkeyllReader::RequestData(vtkInformation*, vtkInformationVector**,
                                 vtkInformationVector* outputs) {
  return RunGuarded(this, outputs, [&](const Reporter& reporter) {
    Survey& survey = *this->Surveyed;
    vtkInformation* request = outputs->GetInformationObject(0);
    size_t step = 0;
    std::optional<GkylFile> file;
    const bool follows = FollowsRankOnMachine(request);
    FailOnce(follows, [&] {
      if (!survey.Series) {
        std::rethrow_exception(survey.Failure);
      }
      if (request->Has(Pipeline::UPDATE_TIME_STEP())) {
        step = survey.Series->StepAt(request->Get(Pipeline::UPDATE_TIME_STEP()));
      }
      file = survey.Series->Open(step);
    });
    const GkylSeries& series = *survey.Series;
    if (!follows) {
      for (const std::string& warning : {series.Warning(), file->Warning()}) {
        if (survey.IsNews(warning.c_str())) {
          reporter.Warn(warning);
        }
      }
      if (survey.IsNews(file->Info().hint)) {
        reporter.Hint(InParaViewTerms(file->Info().hint));
      }
    }
    vtkImageData* output = vtkImageData::GetData(request);
    file->Read(ExtentToRead(request).data(), output, reporter);
    if (!series.Times().empty()) {
      output->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), series.Times()[step]);
    }
  });
}
