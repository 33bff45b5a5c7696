/**
 * @class vtkGkeyllReader
 * @brief Reads Gkeyll's .gkyl fields as Legendre tensor coefficients in an image's cell data.
 *
 * Several files make a time series. Only the requested extent is read. xml/GkeyllReader.xml
 * documents the settings.
 */
#ifndef vtkGkeyllReader_h
#define vtkGkeyllReader_h

#include "vtkSIACFiltersModule.h"

#include <vtkImageAlgorithm.h>

#include <memory>
#include <string>
#include <vector>

class VTKSIACFILTERS_EXPORT vtkGkeyllReader : public vtkImageAlgorithm {
public:
  static vtkGkeyllReader* New();
  vtkTypeMacro(vtkGkeyllReader, vtkImageAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  void AddFileName(VTK_FILEPATH const char* name);
  void RemoveAllFileNames();
  /// Replaces all the files by this one.
  void SetFileName(VTK_FILEPATH const char* name);

  /// A siac_gkyl_basis; 0 takes it from the file.
  vtkSetMacro(BasisType, int);
  vtkGetMacro(BasisType, int);

  /// -1 takes it from the file.
  vtkSetMacro(Degree, int);
  vtkGetMacro(Degree, int);

  /// Of a hybrid basis; 0 takes it from the file.
  vtkSetMacro(VelocityDimensions, int);
  vtkGetMacro(VelocityDimensions, int);

  vtkGkeyllReader(const vtkGkeyllReader&) = delete;
  void operator=(const vtkGkeyllReader&) = delete;

protected:
  vtkGkeyllReader();
  ~vtkGkeyllReader() override;

  int RequestInformation(vtkInformation* request, vtkInformationVector** inputs,
                         vtkInformationVector* outputs) override;
  int RequestData(vtkInformation* request, vtkInformationVector** inputs,
                  vtkInformationVector* outputs) override;

private:
  std::vector<std::string> FileNames;
  int BasisType = 0;
  int Degree = -1;
  int VelocityDimensions = 0;

  struct Survey;
  std::unique_ptr<Survey> Surveyed;
};

#endif
