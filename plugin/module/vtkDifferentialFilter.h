/**
 * @class vtkDifferentialFilter
 * @brief Splits point arrays into an average, a deconvolved field and a fluctuation.
 *
 * xml/DifferentialFilter.xml documents the settings.
 */
#ifndef vtkDifferentialFilter_h
#define vtkDifferentialFilter_h

#include "vtkSIACFiltersModule.h"

#include <vtkPassInputTypeAlgorithm.h>

#include <memory>
#include <string>
#include <vector>

class vtkDataSet;

namespace siac_plugin {
class DifferentialCache;
class Reporter;
} // namespace siac_plugin

class VTKSIACFILTERS_EXPORT vtkDifferentialFilter : public vtkPassInputTypeAlgorithm {
public:
  static vtkDifferentialFilter* New();
  vtkTypeMacro(vtkDifferentialFilter, vtkPassInputTypeAlgorithm);

  enum PeriodicEndsValues { ENDS_AUTO = 0, ENDS_REPEATED = 1, ENDS_DISTINCT = 2 };

  void AddArray(const char* name);
  void ClearArrays();

  vtkSetMacro(Radius, double);
  vtkGetMacro(Radius, double);
  vtkSetMacro(DeconvolutionOrder, int);
  vtkGetMacro(DeconvolutionOrder, int);
  /** A siac_differential_boundary. */
  vtkSetMacro(Boundary, int);
  vtkGetMacro(Boundary, int);
  vtkSetMacro(PeriodicX, bool);
  vtkGetMacro(PeriodicX, bool);
  vtkSetMacro(PeriodicY, bool);
  vtkGetMacro(PeriodicY, bool);
  vtkSetMacro(PeriodicZ, bool);
  vtkGetMacro(PeriodicZ, bool);
  vtkSetMacro(PeriodicEnds, int);
  vtkGetMacro(PeriodicEnds, int);

protected:
  vtkDifferentialFilter();
  ~vtkDifferentialFilter() override;

  int FillInputPortInformation(int port, vtkInformation* info) override;
  int RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs,
                          vtkInformationVector* outputs) override;
  int RequestData(vtkInformation*, vtkInformationVector** inputs,
                  vtkInformationVector* outputs) override;

private:
  void Filter(vtkDataSet* input, vtkDataSet* output, const siac_plugin::Reporter& reporter);

  std::vector<std::string> Arrays;
  double Radius = 0.0;
  int DeconvolutionOrder = 1;
  int Boundary = 0;
  bool PeriodicX = false;
  bool PeriodicY = false;
  bool PeriodicZ = false;
  int PeriodicEnds = ENDS_AUTO;
  std::unique_ptr<siac_plugin::DifferentialCache> Cache;
};

#endif
