#include "vtkSIACAlgorithm.h"

vtkSIACAlgorithm::vtkSIACAlgorithm() = default;
