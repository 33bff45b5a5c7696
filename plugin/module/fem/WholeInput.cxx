#include "fem/WholeInput.h"

#include "pipeline/Inputs.h"
#include "pipeline/Reporter.h"
#include "support/Error.h"

#include <vtkCompositeDataSet.h>
#include <vtkDataSet.h>
#include <vtkInformation.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>

namespace siac_plugin {
namespace {

using Pipeline = vtkStreamingDemandDrivenPipeline;

void RefusePieces(bool hasPoints, vtkInformation* outputRequest) {
  const int pieces = outputRequest->Get(Pipeline::UPDATE_NUMBER_OF_PIECES());
  if (pieces <= 1) {
    return;
  }
  int holders = pieces;
  const Communicator ranks = Communicator::World();
  if (ranks.Size() == pieces) {
    ranks.Run([&] { holders = static_cast<int>(ranks.Sum(hasPoints)); });
  }
  if (holders > 1) {
    FailOnce(FollowsFirstRank(outputRequest), [&] {
      throw Error("The input is split among ", holders,
                  " processes or pieces, and treating each alone would leave seams. Run ParaView "
                  "without MPI, or bring the data to one process: apply Clean to Grid, Aggregate "
                  "Dataset, and Clean to Grid again.");
    });
  }
}

} // namespace

void RequestWholeInput(vtkInformation* input) {
  if (input->Has(Pipeline::WHOLE_EXTENT())) {
    input->Set(Pipeline::UPDATE_EXTENT(), input->Get(Pipeline::WHOLE_EXTENT()), 6);
  }
}

vtkDataSet* FindWholeInput(vtkDataObject* input, vtkInformation* outputRequest) {
  std::vector<vtkDataSet*> blocks = vtkCompositeDataSet::GetDataSets(input);
  const auto isEmpty = [](vtkDataSet* block) { return block->GetNumberOfPoints() == 0; };
  blocks.erase(std::remove_if(blocks.begin(), blocks.end(), isEmpty), blocks.end());
  RefusePieces(!blocks.empty(), outputRequest);
  RequirePoints(input);
  if (blocks.size() > 1 || (!blocks.empty() && input->IsA("vtkUniformGridAMR"))) {
    throw Error("The input has ", blocks.size(),
                " blocks, and treating each alone would leave seams. Join them with Merge Blocks, "
                "or pick one with Extract Block.");
  }
  return blocks.empty() ? nullptr : blocks.front();
}

} // namespace siac_plugin
