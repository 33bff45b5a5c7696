"""Gives the algorithms the compiled plugin's proxies, and a method for each of their commands."""
from pathlib import Path
from typing import Any, Callable, Dict
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from paraview.modules.vtkRemotingCore import vtkPVPluginTracker
from paraview.util.vtkAlgorithm import smproperty, smproxy

from siac_paraview import presenter
from siac_paraview.algorithm import Algorithm
from siac_paraview.filters import Filter, Probe
from siac_paraview.image import ResampleToImage
from siac_paraview.info import Info

_ALGORITHMS = {"SIACFilter": Filter, "SIACProbe": Probe, "SIACInfo": Info,
               "SIACResampleToImage": ResampleToImage}


def is_compiled_plugin_loaded() -> bool:
    plugins = vtkPVPluginTracker.GetInstance()
    return any(plugins.GetPluginName(index) == "SIAC" and plugins.GetPluginLoaded(index)
               for index in range(plugins.GetNumberOfPlugins()))


def _commands(element: Element) -> Dict[str, Callable[..., None]]:
    """They keep a property's value in `values`: a list, a number, or an enumeration's text."""
    name = element.attrib["name"]
    texts = {int(entry.attrib["value"]): entry.get("text") for entry in element.iter("Entry")}

    def assign(self: Algorithm, value: Any, *more: Any) -> None:
        self.values[name] = [value, *more] if more else texts.get(value, value)
        self.Modified()

    def add(self: Algorithm, value: Any) -> None:
        if value is not None:  # as an empty name arrives
            self.values.setdefault(name, []).append(value)
            self.Modified()

    def clear(self: Algorithm) -> None:
        self.values[name] = []
        self.Modified()

    if "clean_command" in element.attrib:
        return {element.attrib["command"]: add, element.attrib["clean_command"]: clear}
    return {element.attrib["command"]: assign}


def define(xml: Path, module: str) -> Dict[str, Any]:
    """The classes that ParaView is to find in the module, by name."""
    classes = {}
    for proxy in ElementTree.parse(xml).iter("SourceProxy"):
        name = proxy.attrib["name"]
        if name not in _ALGORITHMS:
            continue
        for hints in proxy.findall("Hints"):
            for compiled in hints.findall("InitializationHelper"):
                hints.remove(compiled)
        members: Dict[str, Any] = {"__module__": module, "option_terms": [
            option.get("term") for option in proxy.iter("Option")]}
        for element in proxy:
            if element.tag.endswith("VectorProperty") and not element.get("information_only"):
                members.update(_commands(element))
        body = "".join(ElementTree.tostring(element, encoding="unicode") for element in proxy)
        described = smproperty.xml(body)(type(name, (_ALGORITHMS[name],), members))
        classes[name] = smproxy.filter(name=name, label=proxy.get("label"),
                                       support_reload=False)(described)
    presenter.watch(_ALGORITHMS)
    return classes
