"""SIAC for ParaView, from Python. Importing this module loads the plugin.

    data = siac.from_numpy(coefficients, bounds=[(0, 1), (0, 2)])
    (x, y), u = siac.to_numpy(siac.SIACFilter(Input=data))
"""
from importlib import import_module
from typing import TYPE_CHECKING, Any

from siac.plugin import VERSION as __version__
from siac.plugin import Error, find_plugin, load, proxy_constructor

if TYPE_CHECKING:
    from siac.arrays import Field, from_numpy, to_numpy

__all__ = ["Error", "Field", "__version__", "find_plugin", "from_numpy", "load", "to_numpy"]

load()


def __getattr__(name: str) -> Any:
    """siac.SIACFilter and the other proxies, whenever paraview.simple was imported."""
    if name in ("Field", "from_numpy", "to_numpy"):  # NumPy is slow to import
        return getattr(import_module("siac.arrays"), name)
    return proxy_constructor(name)
