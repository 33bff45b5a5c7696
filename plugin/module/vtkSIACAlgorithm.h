/**
 * @class vtkSIACAlgorithm
 * @brief The settings shared by every algorithm that reads the filtered field.
 *
 * xml/SIACAlgorithm.xml documents them.
 */
#ifndef vtkSIACAlgorithm_h
#define vtkSIACAlgorithm_h

#include "vtkSIACFiltersModule.h"

#include <vtkDataObjectAlgorithm.h>

class VTKSIACFILTERS_EXPORT vtkSIACAlgorithm : public vtkDataObjectAlgorithm {
public:
  vtkTypeMacro(vtkSIACAlgorithm, vtkDataObjectAlgorithm);

protected:
  vtkSIACAlgorithm();
};

#endif
