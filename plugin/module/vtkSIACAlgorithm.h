/**
 * @class vtkSIACAlgorithm
 * @brief The settings shared by every algorithm that reads the filtered field.
 *
 * Port 0 takes the DG data. xml/SIACAlgorithm.xml documents the settings, and docs/parallel.md
 * how ranks work together.
 */
#ifndef vtkSIACAlgorithm_h
#define vtkSIACAlgorithm_h

#include "vtkSIACFiltersModule.h"

#ifndef __VTK_WRAP__
#include "support/Compatibility.h"
#endif

#include <vtkDataObjectAlgorithm.h>

#include <array>
#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace siac_plugin {
struct FilterSettings;
class Reporter;
class Session;
class Communicator;
} // namespace siac_plugin

class VTKSIACFILTERS_EXPORT vtkSIACAlgorithm : public vtkDataObjectAlgorithm {
public:
  vtkTypeMacro(vtkSIACAlgorithm, vtkDataObjectAlgorithm);

  /// With no arrays added, every floating-point array that holds DG data is filtered.
  void AddArray(const char* name);
  void ClearArrays();

  /// -1 takes each from the input; otherwise a degree, a siac_basis, a siac_space and a
  /// siac_order.
  vtkSetMacro(Degree, int);
  vtkGetMacro(Degree, int);
  vtkSetMacro(Basis, int);
  vtkGetMacro(Basis, int);
  vtkSetMacro(Space, int);
  vtkGetMacro(Space, int);
  vtkSetMacro(TupleOrder, int);
  vtkGetMacro(TupleOrder, int);

  vtkSetMacro(SamplesInInput, int);
  vtkGetMacro(SamplesInInput, int);
  vtkSetMacro(PeriodicX, bool);
  vtkGetMacro(PeriodicX, bool);
  vtkSetMacro(PeriodicY, bool);
  vtkGetMacro(PeriodicY, bool);
  vtkSetMacro(PeriodicZ, bool);
  vtkGetMacro(PeriodicZ, bool);

  /// A siac_method and a siac_boundary.
  vtkSetMacro(Method, int);
  vtkGetMacro(Method, int);
  vtkSetMacro(Boundary, int);
  vtkGetMacro(Boundary, int);
  vtkSetMacro(KeepInRange, bool);
  vtkGetMacro(KeepInRange, bool);

  void AddInterfaceX(double coordinate) { this->AddInterface(0, coordinate); }
  void AddInterfaceY(double coordinate) { this->AddInterface(1, coordinate); }
  void AddInterfaceZ(double coordinate) { this->AddInterface(2, coordinate); }
  void ClearInterfacesX() { this->ClearInterfaces(0); }
  void ClearInterfacesY() { this->ClearInterfaces(1); }
  void ClearInterfacesZ() { this->ClearInterfaces(2); }

  vtkSetMacro(KernelScale, double);
  vtkGetMacro(KernelScale, double);
  vtkSetMacro(SplineCount, int);
  vtkGetMacro(SplineCount, int);
  vtkSetMacro(SplineOrder, int);
  vtkGetMacro(SplineOrder, int);

  vtkSetMacro(KeepUnfiltered, bool);
  vtkGetMacro(KeepUnfiltered, bool);
  vtkSetMacro(KeepWeight, bool);
  vtkGetMacro(KeepWeight, bool);
  vtkSetMacro(KeepErrorEstimate, bool);
  vtkGetMacro(KeepErrorEstimate, bool);
  vtkSetMacro(ComputeGradient, bool);
  vtkGetMacro(ComputeGradient, bool);
  vtkSetMacro(ComputeHessian, bool);
  vtkGetMacro(ComputeHessian, bool);
  vtkSetMacro(ComputeDivergence, bool);
  vtkGetMacro(ComputeDivergence, bool);
  vtkSetMacro(ComputeVorticity, bool);
  vtkGetMacro(ComputeVorticity, bool);
  vtkSetMacro(ComputeQCriterion, bool);
  vtkGetMacro(ComputeQCriterion, bool);
  vtkSetMacro(ComputeLambda2, bool);
  vtkGetMacro(ComputeLambda2, bool);

  /// A siac_type.
  vtkSetMacro(OutputPrecision, int);
  vtkGetMacro(OutputPrecision, int);

  /// For each option that xml/SIACInput.xml lists, 1 if it has no meaning for the last input.
  int* GetIdleOptions() VTK_SIZEHINT(14);

#ifndef __VTK_WRAP__ // the wrappers reach these through vtkAlgorithm
  /// Called directly, without asking for one of several pieces, these involve no other rank.
  using Superclass::Update;
  siac_plugin::UpdateResult<int> Update(int port) override;
  siac_plugin::UpdateResult<int, vtkInformationVector*>
  Update(int port, vtkInformationVector* requests) override;
#endif

  /// These do not modify the algorithm: one rank alone would then want to run again.
  void SetAbortExecute(vtkTypeBool abort) override;
  void SetAbortOutput(bool aborted) override;
  void Modified() override;

  vtkTypeBool ProcessRequest(vtkInformation* request, vtkInformationVector** inputs,
                             vtkInformationVector* outputs) override;

protected:
  vtkSIACAlgorithm();
  ~vtkSIACAlgorithm() override;

  int FillInputPortInformation(int port, vtkInformation* info) override;

  /// Throws if a setting is out of range.
  siac_plugin::FilterSettings GetSettings();

  /// All the ranks, unless this one is updating on its own.
  siac_plugin::Communicator GetInformationRanks() const;
  /// All the ranks if each is asked for its own piece; otherwise this one alone.
  siac_plugin::Communicator GetDataRanks(vtkInformation* outputInfo) const;

  /// Runs `request` on the data ranks, once for each state of the pipeline and each time. Only some
  /// ranks may get a further request, as for another extent, so each answers that alone: with
  /// `repeat`, or without one by the same output.
  using Request = std::function<void(const siac_plugin::Reporter&)>;
  int RunRequest(vtkInformationVector* outputs, const Request& request, const Request& repeat = {});

  /// What is kept from one execution to the next.
  std::unique_ptr<siac_plugin::Session> Session;

private:
  class UpdatingAlone;

  void AddInterface(int axis, double coordinate);
  void ClearInterfaces(int axis);

  bool MarkingAbort = false;
  bool Alone = false;
  bool InformedAlone = false;
  std::vector<std::string> Arrays;
  int Degree = -1;
  int Basis = -1;
  int Space = -1;
  int TupleOrder = -1;
  int SamplesInInput = 0;
  bool PeriodicX = false;
  bool PeriodicY = false;
  bool PeriodicZ = false;
  int Method = 0;
  int Boundary = 5; // Auto
  bool KeepInRange = false;
  std::array<std::vector<double>, 3> Interfaces;
  double KernelScale = 1.0;
  int SplineCount = 0;
  int SplineOrder = 0;
  bool KeepUnfiltered = false;
  bool KeepWeight = false;
  bool KeepErrorEstimate = false;
  bool ComputeGradient = false;
  bool ComputeHessian = false;
  bool ComputeDivergence = false;
  bool ComputeVorticity = false;
  bool ComputeQCriterion = false;
  bool ComputeLambda2 = false;
  int OutputPrecision = 0;
};

#endif
