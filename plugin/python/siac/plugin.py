"""Finding and loading the plugin."""
import json
import os
from pathlib import Path
from typing import Any, Dict, Optional

from paraview import servermanager, simple

_PACKAGE = Path(__file__).resolve().parent
# The build writes this file; the module's sources lack it.
_RECORD = _PACKAGE / "installation.json"
_INSTALLATION: Dict[str, str] = json.loads(_RECORD.read_text()) if _RECORD.exists() else {}

VERSION = _INSTALLATION.get("version", "unknown")


class Error(RuntimeError):
    """The plugin cannot be loaded, or a filter gave no result."""


def find_plugin() -> Path:
    """The plugin that was built or installed with this module, or else one on PV_PLUGIN_PATH."""
    candidates = [_PACKAGE / _INSTALLATION["plugin"]] if _INSTALLATION else []
    for folder in filter(None, os.environ.get("PV_PLUGIN_PATH", "").split(os.pathsep)):
        candidates += [Path(folder, "SIAC.so"), Path(folder, "SIAC", "SIAC.so")]
    for candidate in candidates:
        if candidate.is_file():
            return candidate.resolve()
    raise Error("SIAC.so was not found. Import siac from a build folder or an installation, or "
                "add the folder of SIAC.so to PV_PLUGIN_PATH.")


def _is_loaded() -> bool:
    definitions = servermanager.ProxyManager().GetProxyDefinitionManager()
    # SIACPython.py has SIACFilter too, but not this one.
    return bool(definitions.HasDefinition("filters", "SIACStreamTracer"))


def _list_arrays_without_ranges() -> None:
    """Gives later filters vtkSMSIACArrayListDomain, which a client need not have."""
    if servermanager.ActiveConnection.IsRemote():
        return
    definitions = servermanager.ProxyManager().GetProxyDefinitionManager()
    # The other filters place a line or seeds by the input's bounds, which come with its ranges.
    elements = [definitions.GetProxyDefinition("filters", name)
                for name in ("SIACFilter", "SIACInfo", "SIACProbe")
                if definitions.HasDefinition("filters", name)]
    for element in elements:
        elements += map(element.GetNestedElement, range(element.GetNumberOfNestedElements()))
        if element.GetAttribute("in_process"):
            element.SetName(element.GetAttribute("in_process"))


def load(namespace: Optional[Dict[str, Any]] = None) -> None:
    """Loads the plugin, unless the session has it.

    load(globals()) also defines SIACFilter and the other proxies in the calling script.
    """
    if _is_loaded():
        simple.LoadPlugins(ns=vars(simple))  # given none, it only defines the session's proxies
    else:
        plugin = find_plugin()
        try:
            simple.LoadPlugin(str(plugin))
        except RuntimeError as failure:
            raise Error(f"{plugin} does not load. A plugin works only in the ParaView that it was "
                        "built against: rebuild it for this one.") from failure
    _list_arrays_without_ranges()
    if namespace is not None:
        defined = dict(namespace, __siac__=None)  # ParaView takes an empty dictionary for none
        simple.LoadPlugins(ns=defined)
        del defined["__siac__"]
        namespace.update(defined)


def proxy_constructor(name: str) -> Any:
    if name[:1].isupper() and hasattr(simple, name):
        return getattr(simple, name)
    raise AttributeError(f"module 'siac' has no attribute {name!r}")


def require_one_process(function: str) -> None:
    connection = servermanager.ActiveConnection
    if connection.IsRemote() or connection.GetNumberOfDataPartitions() > 1:
        raise Error(f"{function} needs the data in this process. Run the script in pvpython, "
                    "without a server or MPI.")
