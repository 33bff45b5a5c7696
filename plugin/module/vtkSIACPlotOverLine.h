/**
 * @class vtkSIACPlotOverLine
 * @brief Evaluates the SIAC-filtered field along a straight line.
 *
 * The output is one polyline, on the first rank. xml/SIACPlotOverLine.xml documents the settings.
 */
#ifndef vtkSIACPlotOverLine_h
#define vtkSIACPlotOverLine_h

#include "vtkSIACAlgorithm.h"

class VTKSIACFILTERS_EXPORT vtkSIACPlotOverLine : public vtkSIACAlgorithm {
public:
  static vtkSIACPlotOverLine* New();
  vtkTypeMacro(vtkSIACPlotOverLine, vtkSIACAlgorithm);

  vtkSetVector3Macro(Point1, double);
  vtkGetVector3Macro(Point1, double);
  vtkSetVector3Macro(Point2, double);
  vtkGetVector3Macro(Point2, double);
  vtkSetMacro(Resolution, int);
  vtkGetMacro(Resolution, int);

protected:
  vtkSIACPlotOverLine() = default;

  int FillOutputPortInformation(int port, vtkInformation* info) override;
  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestUpdateExtent(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  double Point1[3] = {0, 0, 0};
  double Point2[3] = {1, 0, 0};
  int Resolution = 1000;
};

#endif
