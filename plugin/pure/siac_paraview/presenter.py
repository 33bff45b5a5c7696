"""What vtkSMSIACPresenter does for a filter that is made from the menu, and for its displays."""
import sys
from typing import Any, Collection, List, Set

from paraview.modules.vtkRemotingServerManager import (vtkSMPropertyHelper, vtkSMProxyIterator,
                                                       vtkSMProxyManager)
from vtkmodules.vtkCommonDataModel import vtkDataObject, vtkDataSetAttributes

_names: Set[str] = set()  # of the proxies to adjust
_seen: Set[int] = set()  # the IDs of the sources and displays so far


def _start_with_enough_samples(proxy: Any) -> None:
    samples = proxy.GetProperty("SamplesPerElement")
    if samples is not None and samples.IsValueDefault():
        samples.SetElement(0, 0)
        proxy.UpdateVTKObjects()


def _reread_idle_options(proxy: Any, _: str) -> None:
    proxy.UpdatePropertyInformation(proxy.GetProperty("IdleOptions"))


def _colour_by_active_array(display: Any, source: Any) -> None:
    arrays = source.GetDataInformation().GetPointDataInformation()
    active = (arrays.GetAttributeInformation(vtkDataSetAttributes.SCALARS)
              or arrays.GetAttributeInformation(vtkDataSetAttributes.VECTORS))
    if active is not None and display.GetProperty("ColorArrayName") is not None:
        choice = vtkSMPropertyHelper(display, "ColorArrayName")
        if not choice.GetInputArrayNameToProcess():
            choice.SetInputArrayToProcess(vtkDataObject.POINT, active.GetName())


def _proxies_in(session: Any, group: str) -> List[Any]:
    found, each = [], vtkSMProxyIterator()
    each.SetSessionProxyManager(session)
    each.Begin(group)
    while not each.IsAtEnd():
        found.append(each.GetProxy())
        each.Next()
    return found


# This is no closure, since Python's collector would empty one that only VTK holds.
def _adjust_newcomers(manager: Any, _: str) -> None:
    session, undo = manager.GetActiveSessionProxyManager(), manager.GetUndoStackBuilder()
    if session is None or undo is None:
        return
    # Python is not told which proxy was registered.
    proxies = _proxies_in(session, "sources") + _proxies_in(session, "representations")
    newcomers = [proxy for proxy in proxies if proxy.GetGlobalID() not in _seen]
    _seen.clear()
    _seen.update(proxy.GetGlobalID() for proxy in proxies)
    if sys._getframe().f_back or undo.GetIgnoreAllChanges() or session.GetInLoadXMLState():
        return  # A script, Undo or a state file made them.
    for proxy in newcomers:
        if proxy.GetXMLName() in _names:
            proxy.AddObserver("UpdateDataEvent", _reread_idle_options)
            _start_with_enough_samples(proxy)
        elif proxy.GetXMLGroup() == "representations" and proxy.GetProperty("Input"):
            source = vtkSMPropertyHelper(proxy, "Input").GetAsProxy()
            if source is not None and source.GetXMLName() in _names:
                _colour_by_active_array(proxy, source)


def watch(names: Collection[str]) -> None:
    """Adjusts the proxies of those names from now on. Outside the GUI it does nothing."""
    if not _names:
        vtkSMProxyManager.GetProxyManager().AddObserver("RegisterEvent", _adjust_newcomers)
    _names.update(names)
