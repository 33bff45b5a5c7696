"""Loading the shared library, and calling it."""
import ctypes
import functools
import itertools
import os
from ctypes import byref, c_char_p, c_double, c_int, c_int64, c_size_t, c_void_p
from typing import Any, Dict, Tuple, Type, TypeVar

from libsiac._messages import error_of
from libsiac._structs import siac_element, siac_error

_FILE = "libsiac.dll" if os.name == "nt" else "libsiac.so.0"
_P = c_void_p

# Each function's result and parameters. A test compares them with the headers.
PROTOTYPES: Dict[str, Tuple[Any, ...]] = {
    "siac_version": (c_char_p,),
    "siac_basis_name": (c_char_p, c_int),
    "siac_space_name": (c_char_p, c_int),
    "siac_order_name": (c_char_p, c_int),
    "siac_element_modes": (c_int, _P, c_int, _P, _P, _P),
    "siac_peers_require_memory": (c_int, _P, c_double, c_char_p, c_char_p, _P),
    "siac_cells_from_nodes": (c_int, c_int64, c_int, _P, _P, _P, _P, c_int, _P, _P),
    "siac_cells_destroy": (None, _P),
    "siac_dataset_create": (c_int, _P, _P),
    "siac_dataset_destroy": (None, _P),
    "siac_dataset_clear": (None, _P, c_int),
    "siac_dataset_array_count": (c_int, _P),
    "siac_dataset_add_block": (c_int, _P, _P, _P),
    "siac_dataset_add_cells": (c_int, _P, _P, _P),
    "siac_dataset_add_array": (c_int, _P, _P, _P),
    "siac_dataset_add_metadata": (c_int, _P, c_char_p, c_char_p, _P),
    "siac_dataset_interpret": (c_int, _P, _P, _P, _P),
    "siac_dataset_messages": (c_int, _P, _P),
    "siac_dataset_clear_messages": (None, _P),
    "siac_dataset_grid": (c_int, _P, _P, _P, _P),
    "siac_dataset_kind": (c_int, _P, _P, _P, _P),
    "siac_dataset_uses_option": (c_int, _P, c_char_p),
    "siac_dataset_choose_samples": (c_int, _P, c_int, _P, _P),
    "siac_dataset_count_cells": (c_int, _P, c_int, _P, _P, _P),
    "siac_dataset_write_cells": (c_int, _P, c_int, _P, _P, _P, _P, _P, _P),
    "siac_dataset_describe": (c_int, _P, c_int, _P, _P),
    "siac_dataset_sample": (c_int, _P, c_int, _P, _P, _P, _P, _P),
    "siac_dataset_evaluate": (c_int, _P, c_int, _P, c_int64, _P, _P, _P, _P, _P),
    "siac_dataset_assess": (c_int, _P, c_int, _P, _P, _P, _P),
    "siac_dataset_summarize": (c_int, _P, c_int, _P, _P, _P),
    "siac_dataset_place_image": (c_int, _P, _P, _P, _P, _P, _P, _P),
    "siac_dataset_resample": (c_int, _P, c_int, _P, _P, _P, _P, _P, _P, _P, _P),
    "siac_dataset_trace": (c_int, _P, _P, _P, _P, _P, _P, _P),
    "siac_streamlines_count": (c_int64, _P),
    "siac_streamlines_end": (c_int, _P, c_int64, _P),
    "siac_streamlines_points": (c_int64, _P, c_int64, _P),
    "siac_streamlines_destroy": (None, _P),
    "siac_array_initialize": (None, _P, c_size_t, c_char_p, _P, c_int64, c_int),
    "siac_element_initialize": (None, _P, c_size_t, c_int),
    "siac_seeds_initialize": (None, _P, c_size_t, _P, c_int64),
    **{f"siac_{name}_initialize": (None, _P, c_size_t) for name in (
        "array_info", "block", "cells", "execution", "grid", "input_options", "outputs",
        "plan_options", "streamline_options", "verdict")}}


def _load() -> ctypes.CDLL:
    """A wheel holds the library in this folder, and a CMake build a link to it."""
    beside = os.path.join(os.path.dirname(os.path.abspath(__file__)), _FILE)
    try:
        library = ctypes.CDLL(beside if os.path.exists(beside) else _FILE)
        for name, (result, *parameters) in PROTOTYPES.items():
            function = getattr(library, name)
            function.restype, function.argtypes = result, parameters
    except (OSError, AttributeError) as failure:
        raise ImportError(f"{failure}. Use the wheel or the zip for this system, install libsiac "
                          "with pip, or import it from a build folder or an "
                          "installation.") from failure
    return library


c = _load()
_Struct = TypeVar("_Struct", bound=ctypes.Structure)


def call(function: Any, *arguments: Any) -> None:
    """Calls a function that takes a siac_error last, and raises that error."""
    error = siac_error()
    status = function(*arguments, byref(error))
    if status != 0:
        raise error_of(status, error.message)


def defaults(kind: Type[_Struct], *arguments: Any) -> _Struct:
    struct = kind()
    getattr(c, f"{kind.__name__}_initialize")(byref(struct), ctypes.sizeof(struct), *arguments)
    return struct


def require_memory(size: float, what: str, remedy: str) -> None:
    """Linux would grant too large an array, and kill the process once it is written."""
    call(c.siac_peers_require_memory, None, size, what.encode(), remedy.encode())


def version() -> str:
    return str(c.siac_version().decode())


@functools.lru_cache(maxsize=None)
def names(kind: str) -> Tuple[str, ...]:
    """The names of each "basis", "space" or "order", in the order of their values."""
    every = map(getattr(c, f"siac_{kind}_name"), itertools.count())
    return tuple(name.decode() for name in itertools.takewhile(bool, every))


@functools.lru_cache(maxsize=None)
def mode_counts(space: str, dimension: int) -> Tuple[int, ...]:
    """The number of modes at each degree, from 0 to the highest that the library takes."""
    counts: Tuple[int, ...] = ()
    while True:
        element, count = defaults(siac_element, len(counts)), c_int()
        element.space = names("space").index(space)
        if c.siac_element_modes(byref(element), dimension, byref(count), None, None) != 0:
            return counts
        counts += (count.value,)
