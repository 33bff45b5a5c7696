"""The main SIAC filters, for a ParaView that cannot load the compiled plugin.

Load this file as a plugin. SIACPython.xml, siac_paraview/ and libsiac/ must lie beside it.
"""
import sys
from pathlib import Path

_FOLDER = Path(__file__).resolve().parent
if str(_FOLDER) not in sys.path:
    sys.path.insert(0, str(_FOLDER))

import libsiac  # noqa: E402
from siac_paraview import proxies  # noqa: E402

paraview_plugin_version = libsiac.__version__

if not proxies.is_compiled_plugin_loaded():
    globals().update(proxies.define(_FOLDER / "SIACPython.xml", __name__))
