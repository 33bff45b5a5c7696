/**
 * @class vtkTimeRelaxationSolver
 * @brief Solves u_t + a . grad u = f by continuous finite elements with time relaxation.
 *
 * The optional input gives the mesh; without it the solver makes one.
 * xml/TimeRelaxationSolver.xml documents the settings.
 */
#ifndef vtkTimeRelaxationSolver_h
#define vtkTimeRelaxationSolver_h

#include "vtkSIACFiltersModule.h"

#include <vtkUnstructuredGridAlgorithm.h>

#include <memory>
#include <string>

class vtkDataSet;

namespace siac_plugin {
class RelaxationRun;
struct RelaxationSettings;
class Reporter;
} // namespace siac_plugin

class VTKSIACFILTERS_EXPORT vtkTimeRelaxationSolver : public vtkUnstructuredGridAlgorithm {
public:
  static vtkTimeRelaxationSolver* New();
  vtkTypeMacro(vtkTimeRelaxationSolver, vtkUnstructuredGridAlgorithm);

  /** A siac_fe_layout. */
  vtkSetMacro(MeshType, int);
  vtkGetMacro(MeshType, int);
  vtkSetMacro(Length, double);
  vtkGetMacro(Length, double);
  vtkSetMacro(Height, double);
  vtkGetMacro(Height, double);
  vtkSetMacro(MeshSize, double);
  vtkGetMacro(MeshSize, double);
  vtkSetMacro(Degree, int);
  vtkGetMacro(Degree, int);
  vtkSetVector3Macro(Velocity, double);
  vtkGetVector3Macro(Velocity, double);
  vtkSetMacro(PeriodicX, bool);
  vtkGetMacro(PeriodicX, bool);
  vtkSetMacro(PeriodicY, bool);
  vtkGetMacro(PeriodicY, bool);
  vtkSetMacro(PeriodicZ, bool);
  vtkGetMacro(PeriodicZ, bool);
  vtkSetStdStringFromCharMacro(InitialCondition);
  vtkGetCharFromStdStringMacro(InitialCondition);
  vtkSetStdStringFromCharMacro(Inflow);
  vtkGetCharFromStdStringMacro(Inflow);
  vtkSetStdStringFromCharMacro(SourceTerm);
  vtkGetCharFromStdStringMacro(SourceTerm);
  vtkSetStdStringFromCharMacro(ExactSolution);
  vtkGetCharFromStdStringMacro(ExactSolution);
  /** A siac_relaxation_form. */
  vtkSetMacro(Relaxation, int);
  vtkGetMacro(Relaxation, int);
  vtkSetMacro(RelaxationRate, double);
  vtkGetMacro(RelaxationRate, double);
  vtkSetMacro(FilterShare, double);
  vtkGetMacro(FilterShare, double);
  vtkSetMacro(Radius, double);
  vtkGetMacro(Radius, double);
  vtkSetMacro(DeconvolutionOrder, int);
  vtkGetMacro(DeconvolutionOrder, int);
  /** A siac_differential_boundary. */
  vtkSetMacro(FilterBoundary, int);
  vtkGetMacro(FilterBoundary, int);
  vtkSetMacro(FinalTime, double);
  vtkGetMacro(FinalTime, double);
  vtkSetMacro(TimeStep, double);
  vtkGetMacro(TimeStep, double);
  vtkSetMacro(NumberOfFrames, int);
  vtkGetMacro(NumberOfFrames, int);

protected:
  vtkTimeRelaxationSolver();
  ~vtkTimeRelaxationSolver() override;

  int FillInputPortInformation(int port, vtkInformation* info) override;
  int RequestInformation(vtkInformation*, vtkInformationVector** inputs,
                         vtkInformationVector* outputs) override;
  int RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs,
                          vtkInformationVector* outputs) override;
  int RequestData(vtkInformation*, vtkInformationVector** inputs,
                  vtkInformationVector* outputs) override;

private:
  bool HasValidFrames() const;
  double TimeOf(int frame) const;
  int RequestedFrame(vtkInformation* request) const;
  siac_plugin::RelaxationSettings Settings() const;
  void StartRun(vtkDataSet* given, const siac_plugin::Reporter& reporter);

  int MeshType = 0;
  double Length = 1.0;
  double Height = 0.25;
  double MeshSize = 0.025;
  int Degree = 2;
  double Velocity[3] = {1.0, 0.0, 0.0};
  bool PeriodicX = false;
  bool PeriodicY = false;
  bool PeriodicZ = false;
  std::string InitialCondition = "if(x <= 0.5, 1, 0)";
  std::string Inflow;
  std::string SourceTerm;
  std::string ExactSolution;
  int Relaxation = 0;
  double RelaxationRate = -1.0;
  double FilterShare = 0.1;
  double Radius = 0.0;
  int DeconvolutionOrder = 2;
  int FilterBoundary = 0;
  double FinalTime = 0.4;
  double TimeStep = 0.0;
  int NumberOfFrames = 21;

  std::unique_ptr<siac_plugin::RelaxationRun> Run;
  vtkTimeStamp RunStart;
};

#endif
