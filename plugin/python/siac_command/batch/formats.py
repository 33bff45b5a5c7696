"""The readers that this ParaView has, and the files that each is for."""
from typing import Any, Dict, List, Optional

from paraview import make_name_valid, servermanager

from siac_command import damage
from siac_command.names import ending
from siac_command.protocol import Failure


def prototypes(path: Optional[str] = None) -> Dict[str, Any]:
    """The readers that claim the file, or all, by their Python names; ParaView's choice first."""
    factory = servermanager.vtkSMProxyManager.GetProxyManager().GetReaderFactory()
    if factory.GetNumberOfRegisteredPrototypes() == 0:
        factory.UpdateAvailableReaders()
    listed = factory.GetReaders(*[path] * bool(path), servermanager.ActiveConnection.Session)
    words = [listed.GetString(index) for index in range(listed.GetLength())]
    found = map(servermanager.ProxyManager().GetPrototypeProxy, words[::3], words[1::3])
    return {make_name_valid(prototype.GetXMLLabel()): prototype for prototype in found}


def _endings(prototype: Any) -> List[str]:
    hint = prototype.GetHints() and prototype.GetHints().FindNestedElementByName("ReaderFactory")
    return [f".{each}" for each in hint.GetAttributeOrEmpty("extensions").split()] if hint else []


def readers_for_ending(path: str) -> List[str]:
    """Those that list the file's ending, in any case, whether or not they can read it."""
    return [name for name, prototype in prototypes().items()
            if path.lower().endswith(tuple(map(str.lower, _endings(prototype))))]


def unclaimed(path: str) -> Failure:
    if names := readers_for_ending(path):
        return damage.unreadable([path], f"{' and '.join(names)} cannot open it",
                                 "It is damaged, or of another format: add --reader NAME.")
    kind = f"that end in {ending(path)}" if ending(path) else "without an ending"
    version = servermanager.vtkSMProxyManager.GetParaViewSourceVersion().split()[-1]
    return damage.unreadable(
        [path], f"ParaView {version} has no reader for files {kind}", "Convert it to a .vtu, or "
        "use a ParaView that has one. If it is in a format that this one reads, add --reader NAME.")
