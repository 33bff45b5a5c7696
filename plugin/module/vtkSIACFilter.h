/**
 * @class vtkSIACFilter
 * @brief Samples the SIAC-filtered field of discontinuous Galerkin data on a regular grid.
 *
 * The output is a vtkImageData, or a vtkRectilinearGrid if the elements have several sizes. Its
 * type and extent depend on the input's data, so the input is updated as soon as the pipeline asks
 * for either. Only the requested extent is computed. A piece is what one box of elements has of it.
 */
#ifndef vtkSIACFilter_h
#define vtkSIACFilter_h

#include "vtkSIACAlgorithm.h"

struct siac_dataset;

class VTKSIACFILTERS_EXPORT vtkSIACFilter : public vtkSIACAlgorithm {
public:
  static vtkSIACFilter* New();
  vtkTypeMacro(vtkSIACFilter, vtkSIACAlgorithm);

  /// m gives n m + 1 points along an axis of n elements, from wall to wall.
  vtkSetMacro(SamplesPerElement, int);
  vtkGetMacro(SamplesPerElement, int);

protected:
  vtkSIACFilter() = default;

  int FillOutputPortInformation(int port, vtkInformation* info) override;
  int RequestDataObject(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestUpdateExtent(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  const siac_dataset* FindMeshAhead(const siac_plugin::Communicator& ranks);
  void Sample(vtkDataObject* input, vtkInformation* outputInfo,
              const siac_plugin::Reporter& reporter);

  int SamplesPerElement = 4;
};

#endif
