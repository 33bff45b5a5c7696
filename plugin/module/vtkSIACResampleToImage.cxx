#include "vtkSIACResampleToImage.h"

#include "convert/Blanking.h"
#include "convert/Description.h"
#include "convert/SampleGrid.h"
#include "filter/Session.h"
#include "pipeline/Requests.h"
#include "support/Memory.h"

#include <siac/image.h>

#include <vtkCharArray.h>
#include <vtkExtentTranslator.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>

using namespace siac_plugin;
using Keys = vtkStreamingDemandDrivenPipeline;

vtkStandardNewMacro(vtkSIACResampleToImage);

struct vtkSIACResampleToImage::Image {
  Extent Whole{};
  double Origin[3] = {0, 0, 0};
  double Spacing[3] = {1, 1, 1};

  void Describe(vtkInformation* outputInfo) const {
    outputInfo->Set(Keys::WHOLE_EXTENT(), this->Whole.data(), 6);
    outputInfo->Set(vtkDataObject::ORIGIN(), this->Origin, 3);
    outputInfo->Set(vtkDataObject::SPACING(), this->Spacing, 3);
    outputInfo->Remove(vtkDataObject::DIRECTION());
  }
};

namespace {

const char* const Remedy = "Lower SamplingDimensions, choose fewer Arrays, or set OutputPrecision "
                           "to 'Float32'";

Extent PieceOf(Extent whole, vtkInformation* outputInfo, int ghostLevels) {
  Extent piece = EmptyExtent;
  vtkNew<vtkExtentTranslator>()->PieceToExtentThreadSafe(
      outputInfo->Get(Keys::UPDATE_PIECE_NUMBER()),
      std::max(outputInfo->Get(Keys::UPDATE_NUMBER_OF_PIECES()), 1), ghostLevels, whole.data(),
      piece.data(), vtkExtentTranslator::BLOCK_MODE, /*byPoints=*/0);
  return piece;
}

siac_box BoxOf(const Extent& extent) {
  siac_box box{};
  for (int axis = 0; axis < 3; ++axis) {
    box.first[axis] = extent[2 * axis];
    box.count[axis] = extent[2 * axis + 1] - extent[2 * axis] + 1;
  }
  return box;
}

} // namespace

int vtkSIACResampleToImage::FillOutputPortInformation(int, vtkInformation* info) {
  info->Set(vtkDataObject::DATA_TYPE_NAME(), "vtkImageData");
  return 1;
}

vtkSIACResampleToImage::Image vtkSIACResampleToImage::Place(const Reporter& reporter) {
  Image image;
  int64_t counts[3];
  std::copy_n(this->SamplingDimensions, 3, counts);
  this->Session->Run(reporter, siac_dataset_place_image,
                     this->UseInputBounds ? nullptr : +this->SamplingBounds, +counts, +image.Origin,
                     +image.Spacing);
  for (int axis = 0; axis < 3; ++axis) {
    image.Whole[2 * axis + 1] = static_cast<int>(counts[axis] - 1);
  }
  return image;
}

// Input that cannot be read gives an empty extent here, and its message in RequestData.
int vtkSIACResampleToImage::RequestInformation(vtkInformation*, vtkInformationVector**,
                                               vtkInformationVector* outputs) {
  vtkInformation* outputInfo = outputs->GetInformationObject(0);
  outputInfo->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
  outputInfo->Remove(vtkDataObject::POINT_DATA_VECTOR());
  outputInfo->Remove(vtkDataObject::CELL_DATA_VECTOR());
  try {
    const Communicator ranks = this->GetInformationRanks();
    vtkDataObject* input = UpdateInputAhead(this, ranks);
    ranks.Run([&] {
      int threads = 0;
      Call(siac_peers_threads, ranks.Peers(), &threads);
      const Reporter silent = Reporter(this, ranks, threads).Silenced().Part(0, 0);
      this->Session->UpdateAhead(input, this->GetSettings(), silent);
      this->Place(silent).Describe(outputInfo);
    });
  } catch (const std::exception&) {
    Image{EmptyExtent}.Describe(outputInfo);
  }
  return 1;
}

int vtkSIACResampleToImage::RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs,
                                                vtkInformationVector* outputs) {
  RequestOwnPiece(inputs[0]->GetInformationObject(0),
                  this->GetDataRanks(outputs->GetInformationObject(0)));
  return 1;
}

int vtkSIACResampleToImage::RequestData(vtkInformation*, vtkInformationVector** inputs,
                                        vtkInformationVector* outputs) {
  return this->RunRequest(outputs, [&](const Reporter& reporter) {
    vtkDataObject* input = vtkDataObject::GetData(inputs[0]);
    vtkInformation* outputInfo = outputs->GetInformationObject(0);
    this->Session->Update(input, this->GetSettings(), reporter.Part(0, 0.1));
    const Image image = this->Place(reporter.Part(0.1, 0.1));
    image.Describe(outputInfo); // the mesh may have moved since the first time step
    this->Resample(image, outputInfo, reporter.Part(0.1, 1));
    vtkDataObject* output = vtkDataObject::GetData(outputInfo);
    PassFieldData(input, output);
    DescribeAsFiltered(output->GetFieldData());
  });
}

void vtkSIACResampleToImage::Resample(const Image& image, vtkInformation* outputInfo,
                                      const Reporter& reporter) {
  Extent own = PieceOf(image.Whole, outputInfo, 0);
  Extent extent =
      PieceOf(image.Whole, outputInfo, outputInfo->Get(Keys::UPDATE_NUMBER_OF_GHOST_LEVELS()));
  const int64_t count = PointCount(extent);
  const ResultArrays results(this->Session->Arrays(), this->GetSettings(), count, Remedy, reporter);
  // Beside one array of floats, the mask and the flags of hidden points and cells are not small.
  RequireMemory((sizeof(float) + 3) * static_cast<double>(count), "The image", Remedy,
                reporter.Ranks().Peers());
  const vtkNew<vtkCharArray> mask;
  mask->SetName("vtkValidPointMask");
  auto* inside = static_cast<unsigned char*>(AllocateTuples(mask, count));
  const siac_box box = BoxOf(extent);
  results.Fill(reporter, [&](const ResultArrays::Job& job, const Reporter& part) {
    this->Session->Run(part, siac_dataset_resample, job.Array, &job.Options, +image.Origin,
                       +image.Spacing, &box, &job.Outputs, inside);
  });
  const Communicator& ranks = reporter.Ranks();
  const int64_t found = std::count(inside, inside + count, 1);
  if (!ranks.Any(found > 0) && outputInfo->Get(Keys::UPDATE_NUMBER_OF_PIECES()) <= ranks.Size()) {
    throw Error("No point of the image lies in the mesh. Move SamplingBounds onto it, and for a 2D "
                "mesh into its plane, or raise SamplingDimensions.");
  }
  vtkImageData* output = vtkImageData::GetData(outputInfo);
  output->SetExtent(extent.data());
  output->SetOrigin(image.Origin);
  output->SetSpacing(image.Spacing);
  results.AttachTo(output->GetPointData());
  output->GetPointData()->AddArray(mask);
  if (extent != own) {
    output->GenerateGhostArray(own.data());
  }
  if (ranks.Any(found < count)) {
    HideOutside(inside, output);
  }
}
