"""The ParaView that the plugin was built against, and what it needs in its environment."""
import json
import os
import shutil
import subprocess
from pathlib import Path
from typing import Dict

from siac_command.protocol import Exit, Failure

_HERE = Path(__file__).resolve().parent
_MODULES = _HERE.parent


def recorded(key: str) -> str:
    return str(json.loads((_MODULES / "siac/installation.json").read_text())[key])


def program(name: str) -> str:
    """pvbatch or paraview: the user's choice, or else the build's, or else the one on PATH."""
    variable = f"SIAC_{name.upper()}"
    chosen = os.environ.get(variable) or (
        recorded(name) if os.path.exists(recorded(name)) else name)
    if not shutil.which(chosen):
        raise Failure(Exit.PARAVIEW, f"Cannot start '{chosen}': there is no such program. "
                      f"Install it, or set {variable}.")
    return chosen


def _leading(variable: str, entry: object) -> Dict[str, str]:
    return {variable: os.pathsep.join(filter(None, [str(entry), os.environ.get(variable)]))}


def _reads_appended_data() -> bool:
    """Asked at every start, since an upgrade of libexpat can bring the fault."""
    try:
        return subprocess.run([_HERE / "siac_appended_probe"], capture_output=True).returncode == 0
    except OSError:
        return False  # the remedy does no harm


def appended_data_remedy() -> Dict[str, str]:
    """Variables that let ParaView read appended data; none, if it can already."""
    if _reads_appended_data():
        return {}
    library = _HERE / "libsiac_appended.so"
    if " " not in str(library):
        return _leading("LD_PRELOAD", library)
    # LD_PRELOAD has no way to quote a space.
    return {**_leading("LD_PRELOAD", library.name), **_leading("LD_LIBRARY_PATH", _HERE)}


def batch_variables() -> Dict[str, str]:
    """The tunable puts the reader's large arrays on huge pages. A user's own value comes later, and
    so wins.
    """
    return {**_leading("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1"), **appended_data_remedy()}


def interactive_variables() -> Dict[str, str]:
    """With these ParaView loads the plugin, and its Python shell can import siac."""
    plugin = (_MODULES / "siac" / recorded("plugin")).resolve()
    return {**_leading("PV_PLUGIN_PATH", plugin.parent), **_leading("PYTHONPATH", _MODULES),
            **appended_data_remedy()}
