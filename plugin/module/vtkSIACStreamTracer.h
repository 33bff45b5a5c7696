/**
 * @class vtkSIACStreamTracer
 * @brief Traces streamlines through the SIAC-filtered field itself, in double precision.
 *
 * The seeds are the points on port 1 or, without those, the points on port 2, which are first moved
 * into the plane of a 2D mesh. xml/SIACStreamlines.xml documents the settings.
 */
#ifndef vtkSIACStreamTracer_h
#define vtkSIACStreamTracer_h

#include "vtkSIACAlgorithm.h"

class vtkPolyData;

class VTKSIACFILTERS_EXPORT vtkSIACStreamTracer : public vtkSIACAlgorithm {
public:
  static vtkSIACStreamTracer* New();
  vtkTypeMacro(vtkSIACStreamTracer, vtkSIACAlgorithm);

  /// One vector array, or a scalar array for each component; by default, the only vector.
  void AddVectors(const char* name);
  void ClearVectors();

  enum Directions { BOTH = 0, FORWARD = 1, BACKWARD = 2 };
  vtkSetMacro(Direction, int);
  vtkGetMacro(Direction, int);

  /// A siac_integrator.
  vtkSetMacro(Integrator, int);
  vtkGetMacro(Integrator, int);

  vtkSetMacro(TimeStep, double);
  vtkGetMacro(TimeStep, double);
  vtkSetMacro(Tolerance, double);
  vtkGetMacro(Tolerance, double);
  vtkSetMacro(MaximumTime, double);
  vtkGetMacro(MaximumTime, double);
  vtkSetMacro(MaximumSteps, int);
  vtkGetMacro(MaximumSteps, int);
  vtkSetMacro(TraceUnfiltered, bool);
  vtkGetMacro(TraceUnfiltered, bool);

protected:
  vtkSIACStreamTracer();

  int FillInputPortInformation(int port, vtkInformation* info) override;
  int FillOutputPortInformation(int port, vtkInformation* info) override;
  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestUpdateExtent(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  void Execute(vtkInformationVector** inputs, vtkPolyData* output,
               const siac_plugin::Reporter& reporter);

  std::vector<std::string> Vectors;
  int Direction = BOTH;
  int Integrator = 0;
  double TimeStep = 0.0;
  double Tolerance = 1e-8;
  double MaximumTime = 0.0;
  int MaximumSteps = 100000;
  bool TraceUnfiltered = false;
};

#endif
