/**
 * @class vtkDGSolver
 * @brief Solves a time-dependent problem by a discontinuous Galerkin method.
 *
 * The output is modal data that vtkSIACFilter reads with no settings. xml/DGSolver.xml documents
 * the properties; the enumerated ones take the values of libsiac's solver.h.
 */
#ifndef vtkDGSolver_h
#define vtkDGSolver_h

#include "vtkSIACFiltersModule.h"

#include <vtkImageAlgorithm.h>

#include <memory>
#include <string>

namespace siac_plugin {
class DGSimulation;
}

class VTKSIACFILTERS_EXPORT vtkDGSolver : public vtkImageAlgorithm {
public:
  static vtkDGSolver* New();
  vtkTypeMacro(vtkDGSolver, vtkImageAlgorithm);
  vtkDGSolver(const vtkDGSolver&) = delete;
  void operator=(const vtkDGSolver&) = delete;

  vtkSetMacro(Equation, int);
  vtkGetMacro(Equation, int);
  vtkSetVector3Macro(Velocity, double);
  vtkGetVector3Macro(Velocity, double);
  vtkSetStdStringFromCharMacro(MatrixX);
  vtkGetCharFromStdStringMacro(MatrixX);
  vtkSetStdStringFromCharMacro(MatrixY);
  vtkGetCharFromStdStringMacro(MatrixY);
  vtkSetStdStringFromCharMacro(MatrixZ);
  vtkGetCharFromStdStringMacro(MatrixZ);
  vtkSetStdStringFromCharMacro(Speed);
  vtkGetCharFromStdStringMacro(Speed);
  vtkSetMacro(Diffusion, double);
  vtkGetMacro(Diffusion, double);
  vtkSetMacro(Reaction, double);
  vtkGetMacro(Reaction, double);
  vtkSetStdStringFromCharMacro(InitialCondition);
  vtkGetCharFromStdStringMacro(InitialCondition);
  vtkSetStdStringFromCharMacro(SourceTerm);
  vtkGetCharFromStdStringMacro(SourceTerm);
  vtkSetStdStringFromCharMacro(BoundaryValue);
  vtkGetCharFromStdStringMacro(BoundaryValue);

  vtkSetVector3Macro(Elements, int);
  vtkGetVector3Macro(Elements, int);
  vtkSetVector6Macro(Bounds, double);
  vtkGetVector6Macro(Bounds, double);
  vtkSetMacro(PeriodicX, bool);
  vtkGetMacro(PeriodicX, bool);
  vtkSetMacro(PeriodicY, bool);
  vtkGetMacro(PeriodicY, bool);
  vtkSetMacro(PeriodicZ, bool);
  vtkGetMacro(PeriodicZ, bool);
  vtkSetMacro(Degree, int);
  vtkGetMacro(Degree, int);
  vtkSetMacro(Space, int);
  vtkGetMacro(Space, int);

  vtkSetMacro(FinalTime, double);
  vtkGetMacro(FinalTime, double);
  vtkSetMacro(NumberOfTimeSteps, int);
  vtkGetMacro(NumberOfTimeSteps, int);
  vtkSetMacro(TimeIntegrator, int);
  vtkGetMacro(TimeIntegrator, int);
  vtkSetMacro(StepSize, double);
  vtkGetMacro(StepSize, double);

  vtkSetMacro(Scheme, int);
  vtkGetMacro(Scheme, int);
  vtkSetMacro(ArtificialDiffusionPower, double);
  vtkGetMacro(ArtificialDiffusionPower, double);
  vtkSetMacro(BurgersFlux, int);
  vtkGetMacro(BurgersFlux, int);
  vtkSetMacro(Limiter, bool);
  vtkGetMacro(Limiter, bool);
  vtkSetMacro(TVBBound, double);
  vtkGetMacro(TVBBound, double);
  vtkSetMacro(ComputeGradient, bool);
  vtkGetMacro(ComputeGradient, bool);

protected:
  vtkDGSolver();
  ~vtkDGSolver() override;

  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  int Equation = 0;
  double Velocity[3] = {1.0, 1.0, 1.0};
  std::string MatrixX = "0 1; 1 0";
  std::string MatrixY;
  std::string MatrixZ;
  std::string Speed;
  double Diffusion = 0.0;
  double Reaction = 0.0;
  std::string InitialCondition = "sin(2*pi*x)*cos(2*pi*y)";
  std::string SourceTerm;
  std::string BoundaryValue;

  int Elements[3] = {16, 16, 0};
  double Bounds[6] = {0.0, 1.0, 0.0, 1.0, 0.0, 1.0};
  bool PeriodicX = true;
  bool PeriodicY = true;
  bool PeriodicZ = true;
  int Degree = 2;
  int Space = 0;

  double FinalTime = 1.0;
  int NumberOfTimeSteps = 1;
  int TimeIntegrator = 0;
  double StepSize = 0.5;

  int Scheme = 0;
  double ArtificialDiffusionPower = 2.0;
  int BurgersFlux = 0;
  bool Limiter = false;
  double TVBBound = 0.0;
  bool ComputeGradient = false;

  // Kept so that an animation carries on from its last frame.
  std::unique_ptr<siac_plugin::DGSimulation> Simulation;
  vtkTimeStamp SimulationStart;
};

#endif
