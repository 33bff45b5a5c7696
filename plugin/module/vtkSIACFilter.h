/**
 * @class vtkSIACFilter
 * @brief Samples the SIAC-filtered field of discontinuous Galerkin data.
 *
 * On a Cartesian mesh the output is a vtkImageData, or a vtkRectilinearGrid if the elements have
 * several sizes. On any other it is a vtkUnstructuredGrid, of which each rank has its own elements'
 * part. Its type and extent depend on the input's data, so the input is updated as soon as the
 * pipeline asks for either. Only the requested extent is computed. A piece is what one box of
 * elements has of it.
 */
#ifndef vtkSIACFilter_h
#define vtkSIACFilter_h

#include "vtkSIACAlgorithm.h"

#include <optional>

class vtkPointData;
struct siac_box;
namespace siac_plugin {
class SampleGrid;
}

class VTKSIACFILTERS_EXPORT vtkSIACFilter : public vtkSIACAlgorithm {
public:
  static vtkSIACFilter* New();
  vtkTypeMacro(vtkSIACFilter, vtkSIACAlgorithm);

  vtkSetMacro(AddCoordinates, bool);
  vtkGetMacro(AddCoordinates, bool);

  /// m gives n m + 1 points along an axis of n elements, from wall to wall. 0 takes enough for
  /// the degree.
  vtkSetMacro(SamplesPerElement, int);
  vtkGetMacro(SamplesPerElement, int);

  enum { AUTO, UNSTRUCTURED, RECTILINEAR, LAGRANGE };

  /// UNSTRUCTURED gives a vtkUnstructuredGrid for a Cartesian mesh too. RECTILINEAR gives a
  /// vtkRectilinearGrid for boxes of any sizes in rows along x, y and z, and refuses other meshes.
  /// LAGRANGE gives a vtkUnstructuredGrid with one Lagrange cell for each element.
  vtkSetMacro(OutputGrid, int);
  vtkGetMacro(OutputGrid, int);

protected:
  vtkSIACFilter() = default;

  int FillOutputPortInformation(int port, vtkInformation* info) override;
  int RequestDataObject(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestUpdateExtent(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  siac_plugin::FilterSettings GetGridSettings();
  bool IsAlwaysUnstructured() const;
  // What SamplesPerElement comes to for the session's dataset.
  int ChooseSamples() const;
  // Gives nothing if the output is unstructured.
  std::optional<siac_plugin::SampleGrid> FindGridAhead(const siac_plugin::Communicator& ranks);
  void Sample(vtkDataObject* input, vtkInformation* outputInfo,
              const siac_plugin::Reporter& reporter);
  void SampleElements(vtkInformation* outputInfo, const siac_plugin::Reporter& reporter);
  void SampleBoxes(vtkInformation* outputInfo, const siac_plugin::Reporter& reporter);
  void Fill(vtkPointData* output, int64_t points, const siac_box* samples,
            const siac_plugin::Reporter& reporter);

  bool AddCoordinates = false;
  int SamplesPerElement = 4;
  int OutputGrid = AUTO;
};

#endif
