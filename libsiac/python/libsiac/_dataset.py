"""A siac_dataset of one array: its lifetime, its messages, and the memory that it borrows."""
import ctypes
import threading
import weakref
from ctypes import addressof, byref
from typing import Any, List, Optional, Sequence, Tuple

import numpy as np
from numpy.typing import NDArray

from libsiac import _structs
from libsiac._cells import Cells
from libsiac._library import c, call, defaults, require_memory
from libsiac._messages import InputError, say
from libsiac._results import Streamline


def type_of(dtype: "np.dtype[Any]") -> int:
    return _structs.TYPES.index("Float" if dtype == np.float32 else "Double")


def copy_from(address: Optional[int], count: int, dtype: Any) -> NDArray[Any]:
    array = np.empty(count, dtype)
    ctypes.memmove(array.ctypes.data, address or 0, array.nbytes)
    return array


class Dataset:
    def __init__(self, name: str) -> None:
        self._handle = ctypes.c_void_p()
        self._name = ctypes.c_char_p(name.encode(errors="replace"))
        self._borrowed: List[NDArray[Any]] = []
        # ctypes lets other threads run during a call, and a dataset serves one at a time.
        self._lock = threading.Lock()
        call(c.siac_dataset_create, byref(self._handle))
        # Not at exit, when another thread may still be in a call.
        weakref.finalize(self, c.siac_dataset_destroy, self._handle).atexit = False

    def call(self, function: Any, *arguments: Any) -> None:
        """Calls a function of the dataset, and passes on its error or else its messages."""
        messages = ctypes.POINTER(_structs.siac_message)()
        with self._lock:
            try:
                call(function, self._handle, *arguments)
                count = c.siac_dataset_messages(self._handle, byref(messages))
                said = [(each.severity, each.code, each.text) for each in messages[:count]]
            finally:
                c.siac_dataset_clear_messages(self._handle)
        for message in said:
            say(*message)

    def _lend(self, array: NDArray[Any]) -> int:
        self._borrowed.append(array)
        return int(array.ctypes.data)

    def add_grid(self, edges: Sequence[NDArray[np.float64]]) -> None:
        block = defaults(_structs.siac_block)
        for axis, coordinates in enumerate([*edges, np.zeros(1), np.zeros(1)][:3]):
            block.counts[axis], block.coordinates[axis] = len(coordinates), self._lend(coordinates)
        self.call(c.siac_dataset_add_block, byref(block))

    def add_cells(self, points: NDArray[Any], cells: Cells, ghosts: Optional[NDArray[Any]]) -> None:
        piece = defaults(_structs.siac_cells)
        piece.point_count, piece.point_type = len(points), type_of(points.dtype)
        piece.cell_count, piece.connectivity_count = len(cells.types), len(cells.connectivity)
        piece.index_size = cells.offsets.itemsize
        piece.points, piece.types, piece.offsets, piece.connectivity = map(
            self._lend, (points, *cells))
        if ghosts is not None and ghosts.dtype == bool:
            piece.skipped = self._lend(ghosts)
        elif ghosts is not None:
            piece.ghosts[_structs.CENTRINGS.index("Cells")] = self._lend(ghosts)
        self.call(c.siac_dataset_add_cells, byref(piece))

    def interpret(self, tuples: NDArray[Any], centring: str, options: _structs.siac_input_options,
                  execution: _structs.siac_execution) -> _structs.siac_array_info:
        count, width = tuples.shape
        if width >= 2**31:
            raise InputError(f"There are {width} numbers in a tuple. Filter fewer components.")
        array = defaults(_structs.siac_array, self._name, self._lend(tuples), count, width)
        array.type, array.centring = type_of(tuples.dtype), _structs.CENTRINGS.index(centring)
        self.call(c.siac_dataset_add_array, byref(array))
        options.arrays, options.array_count = addressof(self._name), 1
        self.call(c.siac_dataset_interpret, byref(options), byref(execution))
        info = defaults(_structs.siac_array_info)
        self.call(c.siac_dataset_describe, 0, byref(info))
        return info

    def edges(self) -> List[NDArray[np.float64]]:
        """Of a Cartesian mesh's elements, along each axis that it has."""
        grid = defaults(_structs.siac_grid)
        self.call(c.siac_dataset_grid, byref(grid), None)
        return [copy_from(grid.edges[axis], grid.elements[axis] + 1, np.float64) if grid.edges[axis]
                else np.linspace(grid.lower[axis], grid.upper[axis], grid.elements[axis] + 1)
                for axis in range(grid.dimension)]

    def has_grid(self) -> bool:
        with self._lock:
            kind: int = c.siac_dataset_kind(self._handle, None, None, None)
        return _structs.MESH_KINDS[kind] != "General"

    def subdivision(self, parts: int,
                    execution: _structs.siac_execution) -> Tuple[NDArray[np.float64], Cells]:
        """The points at which a mesh without a grid is sampled, and the cells between them."""
        counts = (ctypes.c_int64 * 3)()
        self.call(c.siac_dataset_count_cells, parts, counts, byref(execution))
        point_count, cell_count, length = counts
        require_memory(24.0 * point_count + 9.0 * cell_count + 8.0 * length,
                       f"A mesh of {point_count} samples", "Lower samples_per_element")
        points = np.empty((point_count, 3))
        cells = Cells(np.empty(cell_count, np.uint8), np.empty(cell_count + 1, np.int64),
                      np.empty(length, np.int64))
        arrays = points, cells.offsets, cells.connectivity, cells.types
        self.call(c.siac_dataset_write_cells, parts, *(array.ctypes.data for array in arrays),
                  byref(execution))
        return points, cells

    def trace(self, seeds: _structs.siac_seeds, dimension: int, *settings: Any) -> List[Streamline]:
        seeds.velocity, seeds.velocity_count = addressof(self._name), 1
        lines = ctypes.c_void_p()
        try:
            self.call(c.siac_dataset_trace, byref(seeds), *map(byref, settings), byref(lines))
            return [_line(lines, index, dimension)
                    for index in range(c.siac_streamlines_count(lines))]
        finally:
            c.siac_streamlines_destroy(lines)


_LINE_POINT = np.dtype(_structs.siac_line_point)


def _line(lines: ctypes.c_void_p, index: int, dimension: int) -> Streamline:
    seed, address = ctypes.c_int64(), ctypes.c_void_p()
    end = c.siac_streamlines_end(lines, index, byref(seed))
    count = c.siac_streamlines_points(lines, index, byref(address))
    points = copy_from(address.value, count, _LINE_POINT)
    return Streamline(seed.value, points["point"][:, :dimension], points["time"],
                      points["wrapped"] != 0, _structs.LINE_ENDS[end])
