#include "vtkSMSIACPresenter.h"

#include <vtkBoundingBox.h>
#include <vtkCallbackCommand.h>
#include <vtkCommand.h>
#include <vtkDataObject.h>
#include <vtkDataSetAttributes.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkPVDataSetAttributesInformation.h>
#include <vtkPVXMLElement.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxyListDomain.h>
#include <vtkSMProxyManager.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMUndoStackBuilder.h>
#include <vtkWeakPointer.h>

#include <algorithm>
#include <string>

vtkStandardNewMacro(vtkSMSIACPresenter);

namespace {

// vtkSMProxy keeps the setter of its hints protected.
struct HintsAccess : vtkSMProxy {
  static void Set(vtkSMProxy* proxy, vtkPVXMLElement* hints) {
    (proxy->*&HintsAccess::SetHints)(hints);
  }
};

// The GUI records for Undo what a menu or a button does, and not what a script or a state file
// does.
struct UndoAccess : vtkSMUndoStackBuilder {
  static bool IsUsersAction() {
    vtkSMUndoStackBuilder* undo = vtkSMProxyManager::GetProxyManager()->GetUndoStackBuilder();
    return undo && !undo->GetIgnoreAllChanges() && (undo->*&UndoAccess::HandleChangeEvents)();
  }
};

vtkSMProxy* ProxyIn(vtkSMProxy* holder, const char* property) {
  return holder->GetProperty(property) ? vtkSMPropertyHelper(holder, property).GetAsProxy()
                                       : nullptr;
}

bool Holds(vtkSMProxy* holder, const char* property, const std::string& text) {
  return holder->GetProperty(property) &&
         vtkSMPropertyHelper(holder, property).GetAsString() == text;
}

vtkPVDataInformation* InputOf(vtkSMProxy* proxy) {
  auto* source = vtkSMSourceProxy::SafeDownCast(ProxyIn(proxy, "Input"));
  return source ? source->GetDataInformation(vtkSMPropertyHelper(proxy, "Input").GetOutputPort())
                : nullptr;
}

// The number of axes along which the proxy's input extends; 0 if it is empty.
int InputDimension(vtkSMProxy* proxy) {
  vtkPVDataInformation* input = InputOf(proxy);
  const vtkBoundingBox box = input ? vtkBoundingBox(input->GetBounds()) : vtkBoundingBox();
  return box.IsValid() ? box.ComputeInnerDimension() : 0;
}

void SetSeedCount(vtkSMProxy* tracer, int seeds) {
  auto* sources = tracer->GetProperty("SeedType")->FindDomain<vtkSMProxyListDomain>();
  for (unsigned int index = 0; index < sources->GetNumberOfProxies(); ++index) {
    vtkSMProxy* source = sources->GetProxy(index);
    vtkSMProperty* segments = source->GetProperty("Resolution");
    vtkSMProperty* count = segments ? segments : source->GetProperty("NumberOfPoints");
    if (count && count->IsValueDefault()) {
      vtkSMPropertyHelper(count).Set(segments ? seeds - 1 : seeds);
      source->UpdateVTKObjects();
    }
  }
}

void AddHints(vtkSMProxy* proxy, vtkPVXMLElement* xml) {
  if (int dimension = 0;
      xml->GetScalarAttribute("dimension", &dimension) && InputDimension(proxy) != dimension) {
    return;
  }
  // All proxies of a kind share their hints, so this one gets a copy.
  const vtkNew<vtkPVXMLElement> hints;
  hints->SetName("Hints");
  for (vtkPVXMLElement* from : {xml, proxy->GetHints()}) {
    for (unsigned int index = 0; index < from->GetNumberOfNestedElements(); ++index) {
      hints->AddNestedElement(from->GetNestedElement(index), /*setPrent=*/0);
    }
  }
  HintsAccess::Set(proxy, hints);
}

// A chart knows no coordinates of an image, and would count its samples instead.
void PlotAgainstCoordinate(vtkSMSourceProxy* filter, vtkSMProxy* plot) {
  double lengths[3];
  vtkBoundingBox(filter->GetDataInformation()->GetBounds()).GetLengths(lengths);
  const char axis = "XYZ"[std::max_element(lengths, lengths + 3) - lengths];
  vtkSMPropertyHelper(filter, "AddCoordinates").Set(1);
  filter->UpdateVTKObjects();
  filter->UpdatePipeline(); // or the chart would reject the array as unknown
  vtkSMPropertyHelper(plot, "XArrayName").Set((std::string("Points_") + axis).c_str());
  vtkSMPropertyHelper(plot, "UseIndexForXAxis").Set(0);
}

// A script keeps the XML's default, which it may rely on.
void StartWithEnoughSamples(vtkSMProxy* filter) {
  vtkSMProperty* samples = filter->GetProperty("SamplesPerElement");
  if (samples && samples->IsValueDefault() && filter->GetProperty("OutputGrid") &&
      UndoAccess::IsUsersAction()) {
    vtkSMPropertyHelper(samples).Set(0);
    filter->UpdateVTKObjects();
  }
}

// ParaView reads such a property before an execution, and most filters know the mesh only after.
void RereadIdleOptions(vtkObject* caller, unsigned long, void*, void*) {
  auto* filter = vtkSMProxy::SafeDownCast(caller);
  filter->UpdatePropertyInformation(filter->GetProperty("IdleOptions"));
}

// ParaView would leave a lone vector grey, and any 3D image.
void ColourByActiveArray(vtkSMProxy* display) {
  if (!display->GetProperty("ColorArrayName") || !UndoAccess::IsUsersAction()) {
    return;
  }
  vtkSMPropertyHelper choice(display, "ColorArrayName");
  const char* chosen = choice.GetInputArrayNameToProcess();
  auto* arrays = InputOf(display)->GetPointDataInformation();
  vtkPVArrayInformation* active = arrays->GetAttributeInformation(vtkDataSetAttributes::SCALARS);
  active = active ? active : arrays->GetAttributeInformation(vtkDataSetAttributes::VECTORS);
  if (active && !(chosen && *chosen)) {
    choice.SetInputArrayToProcess(vtkDataObject::POINT, active->GetName());
  }
}

// A filtered scalar has the name of its modes, and so shares their legend, "u Magnitude".
void RetitleLegends(vtkSMProxy* display) {
  vtkSMProxy* colours = ProxyIn(display, "LookupTable");
  if (!colours || !InputOf(display)) {
    return;
  }
  const vtkSMPropertyHelper choice(display, "ColorArrayName");
  const vtkPVArrayInformation* array = InputOf(display)->GetArrayInformation(
      choice.GetInputArrayNameToProcess(), choice.GetInputArrayAssociation());
  if (!array || array->GetNumberOfComponents() != 1) {
    return;
  }
  for (unsigned int index = 0; index < colours->GetNumberOfConsumers(); ++index) {
    vtkSMProxy* legend = colours->GetConsumerProxy(index);
    if (legend && Holds(legend, "ComponentTitle", "Magnitude")) {
      vtkSMPropertyHelper(legend, "ComponentTitle").Set("");
      legend->UpdateVTKObjects();
    }
  }
}

// Adjusts each new display of a filter, for as long as the filter exists.
class DisplayWatcher : public vtkCommand {
public:
  static void Watch(vtkSMSourceProxy* filter) {
    const auto watcher = vtk::TakeSmartPointer(new DisplayWatcher);
    watcher->Filter = filter;
    watcher->Manager = filter->GetSessionProxyManager();
    watcher->Manager->AddObserver(RegisterEvent, watcher);
    filter->AddObserver(DeleteEvent, watcher);
  }

  void Execute(vtkObject* caller, unsigned long event, void* data) override {
    if (event == RegisterEvent) {
      const auto* added = static_cast<vtkSMProxyManager::RegisteredProxyInformation*>(data);
      if (added->Proxy && std::string(added->GroupName) == "representations" && this->Filter &&
          ProxyIn(added->Proxy, "Input") == this->Filter) {
        this->Adjust(added->Proxy);
      }
    } else if (event == UpdateDataEvent) {
      RetitleLegends(vtkSMProxy::SafeDownCast(caller));
    } else if (this->Manager) {
      this->Manager->RemoveObserver(this);
    }
  }

private:
  void Adjust(vtkSMProxy* display) {
    if (display->GetProperty("XArrayName") && this->Filter->GetProperty("AddCoordinates")) {
      PlotAgainstCoordinate(this->Filter, display);
    }
    // ParaView picks Slice for a row of elements too, and then fails to draw it.
    if (Holds(display, "Representation", "Slice") && InputDimension(display) == 1) {
      vtkSMPropertyHelper(display, "Representation").Set("Surface");
    }
    ColourByActiveArray(display);
    display->AddObserver(UpdateDataEvent, this); // it has no colours yet
  }

  vtkWeakPointer<vtkSMSourceProxy> Filter;
  vtkWeakPointer<vtkSMSessionProxyManager> Manager;
};

} // namespace

void vtkSMSIACPresenter::PostInitializeProxy(vtkSMProxy* proxy, vtkPVXMLElement* xml,
                                             vtkMTimeType) {
  if (int seeds = 0; xml->GetScalarAttribute("seeds", &seeds)) {
    SetSeedCount(proxy, seeds);
  }
  if (proxy->GetSessionProxyManager()->GetNumberOfProxies("views") > 0) {
    AddHints(proxy, xml);
  }
  if (proxy->GetProperty("IdleOptions") &&
      vtkSMProxyManager::GetProxyManager()->GetUndoStackBuilder()) { // in the GUI
    const vtkNew<vtkCallbackCommand> reread;
    reread->SetCallback(RereadIdleOptions);
    proxy->AddObserver(vtkCommand::UpdateDataEvent, reread);
  }
  StartWithEnoughSamples(proxy);
  DisplayWatcher::Watch(vtkSMSourceProxy::SafeDownCast(proxy));
}
