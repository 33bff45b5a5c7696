/**
 * @class vtkSMSIACArrayListDomain
 * @brief Lists an input's arrays as vtkSMArrayListDomain does, without reading their values.
 *
 * ParaView's own domain has the range of every array found, which takes many times as long as
 * filtering. The XML does not name this class, since a client without the plugin would fail to make
 * it. The Python module puts it in the place of each domain whose attribute `in_process` names it.
 */
#ifndef vtkSMSIACArrayListDomain_h
#define vtkSMSIACArrayListDomain_h

#include "vtkSIACFiltersModule.h"

#include <vtkNew.h>
#include <vtkSMArrayListDomain.h>

class VTKSIACFILTERS_EXPORT vtkSMSIACArrayListDomain : public vtkSMArrayListDomain {
public:
  static vtkSMSIACArrayListDomain* New();
  vtkTypeMacro(vtkSMSIACArrayListDomain, vtkSMArrayListDomain);

  /** If the input's data are in this process, the result describes their arrays alone. */
  vtkPVDataInformation* GetInputDataInformation(const char* function, unsigned int index) override;

protected:
  vtkSMSIACArrayListDomain();
  ~vtkSMSIACArrayListDomain() override;

private:
  vtkNew<vtkPVDataInformation> Arrays;
};

#endif
