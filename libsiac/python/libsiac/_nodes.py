"""A solver's own arrays of nodes, with the element first, laid out as the library takes them."""
import ctypes
import weakref
from ctypes import byref
from types import SimpleNamespace
from typing import Any, Sequence, Tuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from libsiac import _structs, layout
from libsiac._dataset import type_of
from libsiac._library import c, call
from libsiac._messages import InputError


def _coordinate_arrays(given: Sequence[ArrayLike]) -> Sequence[NDArray[Any]]:
    advice = ("Give the coordinates as (x,), (x, y) or (x, y, z): arrays of one shape, indexed by "
              "element and then by node.")
    if not hasattr(given, "__len__") or not 1 <= len(given) <= 3:
        raise InputError(f"There are not one to three arrays of coordinates. {advice}")
    arrays = [layout.real_numbers(each, "coordinates") for each in given]
    shapes = [array.shape for array in arrays]
    if len(set(shapes)) > 1 or len(shapes[0]) < 2 or not all(0 < n < 2**31 for n in shapes[0]):
        raise InputError(f"The coordinates have the shapes {shapes}. {advice}")
    return [layout.in_place(array, np.result_type(*arrays)) for array in arrays]


class NodeCells:
    """The library's cells of those nodes. `piece` and `points` last as long as this object."""

    def __init__(self, coordinates: Sequence[ArrayLike]) -> None:
        arrays = _coordinate_arrays(coordinates)
        self.shape, self.dimension = arrays[0].shape, len(arrays)
        counts = np.array(self.shape[1:], np.intc)
        addresses = [*(array.ctypes.data for array in arrays), None, None][:3]
        made = ctypes.POINTER(_structs.siac_cells)()
        call(c.siac_cells_from_nodes, self.shape[0], len(counts), counts.ctypes.data, *addresses,
             type_of(arrays[0].dtype), byref(made))
        weakref.finalize(self, c.siac_cells_destroy, made).atexit = False
        self.piece = made.contents
        self.points = np.asarray(SimpleNamespace(__array_interface__={
            "version": 3, "data": (self.piece.points, False), "typestr": arrays[0].dtype.str,
            "shape": (self.piece.point_count, 3)}))

    def tuples(self, values: Any) -> Tuple[NDArray[Any], Tuple[int, ...]]:
        """A row for each node, and the shape of its components."""
        parts = [layout.real_numbers(each, "values")
                 for each in (values if isinstance(values, tuple) else [values])]
        shapes = [part.shape for part in parts]
        if len(set(shapes)) != 1 or shapes[0][:len(self.shape)] != self.shape or 0 in shapes[0]:
            raise InputError(f"Values of shape {', '.join(map(str, shapes)) or '()'} do not fit "
                             f"coordinates of shape {self.shape}. Index them as the coordinates, "
                             "then by any components, or give the components as a tuple (u, v).")
        data = np.stack(parts, len(self.shape)) if isinstance(values, tuple) else parts[0]
        return layout.in_place(data).reshape(len(self.points), -1), data.shape[len(self.shape):]
