/**
 * @class vtkSIACInfo
 * @brief Says how the SIAC filters read an input, without filtering it.
 *
 * The output is a vtkTable with a row for each array, and the mesh in its field data.
 * xml/SIACInfo.xml lists the columns. The second output is the same as text, transposed, and the
 * third is in prose, with a row for each line.
 */
#ifndef vtkSIACInfo_h
#define vtkSIACInfo_h

#include "vtkSIACAlgorithm.h"

class VTKSIACFILTERS_EXPORT vtkSIACInfo : public vtkSIACAlgorithm {
public:
  static vtkSIACInfo* New();
  vtkTypeMacro(vtkSIACInfo, vtkSIACAlgorithm);

protected:
  vtkSIACInfo() { this->SetNumberOfOutputPorts(3); }

  int FillOutputPortInformation(int port, vtkInformation* info) override;
  int RequestUpdateExtent(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
};

#endif
