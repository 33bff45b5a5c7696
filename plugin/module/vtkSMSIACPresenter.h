/**
 * @class vtkSMSIACPresenter
 * @brief Gives a new SIAC filter a good first picture, where ParaView's fixed hints cannot.
 *
 * It runs in the client, for proxies that name it as their InitializationHelper. ParaView does not
 * call it for the proxies of a state file, which therefore keep what they stored. Its XML may have:
 *
 * - `seeds="N"`: how many seeds the line and the cloud of a SeedType start with.
 * - Nested hints, which precede the proxy's own if a view is open. A script that calls Show()
 *   without a view thus gets what it always did. With `dimension="D"`, they hold only for an input
 *   whose bounds extend along D axes.
 *
 * It also adjusts each new display of the proxy: a chart's axis, and the title of a colour legend.
 * For the GUI's user, and not for a script, it starts SamplesPerElement at 0 and colours a lone
 * vector.
 */
#ifndef vtkSMSIACPresenter_h
#define vtkSMSIACPresenter_h

#include "vtkSIACFiltersModule.h"

#include <vtkSMProxyInitializationHelper.h>

class VTKSIACFILTERS_EXPORT vtkSMSIACPresenter : public vtkSMProxyInitializationHelper {
public:
  static vtkSMSIACPresenter* New();
  vtkTypeMacro(vtkSMSIACPresenter, vtkSMProxyInitializationHelper);

  void PostInitializeProxy(vtkSMProxy* proxy, vtkPVXMLElement* xml, vtkMTimeType) override;

protected:
  vtkSMSIACPresenter() = default;
};

#endif
