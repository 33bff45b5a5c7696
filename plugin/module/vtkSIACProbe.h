/**
 * @class vtkSIACProbe
 * @brief Evaluates the SIAC-filtered field at the points of any dataset.
 *
 * The output is the dataset on port 1, with the field and vtkValidPointMask added to its points.
 */
#ifndef vtkSIACProbe_h
#define vtkSIACProbe_h

#include "vtkSIACAlgorithm.h"

class VTKSIACFILTERS_EXPORT vtkSIACProbe : public vtkSIACAlgorithm {
public:
  static vtkSIACProbe* New();
  vtkTypeMacro(vtkSIACProbe, vtkSIACAlgorithm);

protected:
  vtkSIACProbe();

  int FillInputPortInformation(int port, vtkInformation* info) override;
  int RequestDataObject(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestUpdateExtent(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
};

#endif
