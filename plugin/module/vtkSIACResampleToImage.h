/**
 * @class vtkSIACResampleToImage
 * @brief Evaluates the SIAC-filtered field on a uniform grid, whatever the mesh.
 *
 * The output is a vtkImageData, of which each piece is one box. Its extent depends on whether the
 * mesh is flat, so the input is read as soon as the pipeline asks for that.
 * xml/SIACResampleToImage.xml documents the settings.
 */
#ifndef vtkSIACResampleToImage_h
#define vtkSIACResampleToImage_h

#include "vtkSIACAlgorithm.h"

class VTKSIACFILTERS_EXPORT vtkSIACResampleToImage : public vtkSIACAlgorithm {
public:
  static vtkSIACResampleToImage* New();
  vtkTypeMacro(vtkSIACResampleToImage, vtkSIACAlgorithm);

  vtkSetVector3Macro(SamplingDimensions, int);
  vtkGetVector3Macro(SamplingDimensions, int);
  vtkSetMacro(UseInputBounds, bool);
  vtkGetMacro(UseInputBounds, bool);
  vtkSetVector6Macro(SamplingBounds, double);
  vtkGetVector6Macro(SamplingBounds, double);

protected:
  vtkSIACResampleToImage() = default;

  int FillOutputPortInformation(int port, vtkInformation* info) override;
  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestUpdateExtent(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  struct Image;

  Image Place(const siac_plugin::Reporter& reporter);
  void Resample(const Image& image, vtkInformation* outputInfo,
                const siac_plugin::Reporter& reporter);

  int SamplingDimensions[3] = {100, 100, 100};
  bool UseInputBounds = true;
  double SamplingBounds[6] = {0, 1, 0, 1, 0, 1};
};

#endif
