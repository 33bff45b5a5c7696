"""What libsiac knows of bases and spaces, asked of the shared library."""
import ctypes
import functools
import itertools
from typing import List

from siac.plugin import Error, find_plugin

_SONAME = "libsiac.so.0"


class _Element(ctypes.Structure):
    _fields_ = [("struct_size", ctypes.c_size_t), ("degree", ctypes.c_int * 3),
                ("basis", ctypes.c_int), ("space", ctypes.c_int)]


@functools.lru_cache(maxsize=None)
def _library() -> ctypes.CDLL:
    """The one beside the plugin's folder, or else the system's."""
    try:
        beside = find_plugin().parents[1] / _SONAME
        path = str(beside) if beside.exists() else _SONAME
    except Error:
        path = _SONAME
    try:
        return ctypes.CDLL(path)
    except OSError as failure:
        raise Error(f"{failure}. Import siac from a build folder or an installation, or add the "
                    f"folder of {_SONAME} to LD_LIBRARY_PATH.") from failure


def names(kind: str) -> List[str]:
    """The names of each "basis" or "space", in the order of their values."""
    function = _library()[f"siac_{kind}_name"]
    function.restype = ctypes.c_char_p
    return [name.decode() for name in itertools.takewhile(bool, map(function, itertools.count()))]


def mode_counts(space: str, dimension: int) -> List[int]:
    """The number of modes at each degree, from 0 to the highest that libsiac takes."""
    element = _Element(ctypes.sizeof(_Element), space=names("space").index(space))
    count = ctypes.c_int()
    counts: List[int] = []
    while _library().siac_element_modes(ctypes.byref(element), dimension, ctypes.byref(count),
                                        None, None) == 0:
        counts.append(count.value)
        element.degree[:] = [len(counts)] * 3
    return counts
