"""A siac_dataset of one mesh: its lifetime, its messages, and the arrays that take turns on it."""
import contextlib
import ctypes
import threading
import weakref
from ctypes import addressof, byref
from typing import Any, Iterator, List, Optional, Sequence, Tuple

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


class Array:
    """The values of one field."""

    def __init__(self, name: str, tuples: NDArray[Any]) -> None:
        if tuples.shape[1] >= 2**31:
            raise InputError(f"There are {tuples.shape[1]} numbers in a tuple. Filter fewer "
                             "components.")
        self.name, self.tuples = name.encode(errors="replace"), tuples
        self.loads = 0


# Each array that joins others has them all read again, so a long series must not pile up.
_MOST_AT_ONCE = 8
_Names = ctypes.c_char_p * _MOST_AT_ONCE


class Dataset:
    """It holds the array that was last used. Arrays that are used by turns end up side by side."""

    def __init__(self, centring: str, reading: _structs.siac_input_options) -> None:
        self._handle = ctypes.c_void_p()
        self._centring, self._reading = centring, reading
        self._mesh: List[Tuple[Any, ...]] = []  # the calls that add it
        self._borrowed: List[Any] = []
        self._loaded: List[Tuple["weakref.ref[Array]", NDArray[Any]]] = []
        # ctypes lets other threads run during a call, and a dataset serves one at a time.
        self._lock = threading.RLock()
        call(c.siac_dataset_create, byref(self._handle))
        # Not at exit, when another thread may still be in a call.
        weakref.finalize(self, c.siac_dataset_destroy, self._handle).atexit = False

    def _call(self, function: Any, *arguments: Any) -> List[Tuple[int, int, bytes]]:
        messages = ctypes.POINTER(_structs.siac_message)()
        with self._lock:
            try:
                call(function, self._handle, *arguments)
                count = c.siac_dataset_messages(self._handle, byref(messages))
                return [(each.severity, each.code, each.text) for each in messages[:count]]
            finally:
                c.siac_dataset_clear_messages(self._handle)

    def call(self, function: Any, *arguments: Any) -> None:
        """Calls a function of the dataset, and passes on its error or else its messages."""
        for message in self._call(function, *arguments):
            say(*message)

    def lend(self, owner: Any) -> None:
        self._borrowed.append(owner)

    def _address(self, array: NDArray[Any]) -> int:
        self.lend(array)
        return int(array.ctypes.data)

    def add(self, function: Any, *arguments: Any) -> None:
        self._mesh.append((function, *arguments))

    def add_grid(self, edges: Sequence[NDArray[np.float64]]) -> None:
        block = defaults(_structs.siac_block)
        for axis, coordinates in enumerate([*edges, np.zeros(1), np.zeros(1)][:3]):
            block.counts[axis] = len(coordinates)
            block.coordinates[axis] = self._address(coordinates)
        self.add(c.siac_dataset_add_block, byref(block))

    def add_cells(self, points: NDArray[Any], cells: Cells, ghosts: Optional[NDArray[Any]]) -> None:
        piece = defaults(_structs.siac_cells)
        piece.point_count, piece.point_type = len(points), type_of(points.dtype)
        piece.cell_count, piece.connectivity_count = len(cells.types), len(cells.connectivity)
        piece.index_size = cells.offsets.itemsize
        piece.points, piece.types, piece.offsets, piece.connectivity = map(
            self._address, (points, *cells))
        if ghosts is not None and ghosts.dtype == bool:
            piece.skipped = self._address(ghosts)
        elif ghosts is not None:
            piece.ghosts[_structs.CENTRINGS.index("Cells")] = self._address(ghosts)
        self.add(c.siac_dataset_add_cells, byref(piece))

    def _load(self, arrays: Sequence[Array],
              execution: _structs.siac_execution) -> List[Tuple[int, int, bytes]]:
        c.siac_dataset_clear(self._handle, 1)
        self._loaded = []
        for function, *arguments in self._mesh:
            self._call(function, *arguments)
        names: List[bytes] = []
        for each in arrays:
            name = each.name
            while name in names:
                name += b"'"
            names.append(name)
            array = defaults(_structs.siac_array, name, each.tuples.ctypes.data, *each.tuples.shape)
            array.type = type_of(each.tuples.dtype)
            array.centring = _structs.CENTRINGS.index(self._centring)
            self._call(c.siac_dataset_add_array, byref(array))
        listed = _Names(*names)
        self._reading.arrays, self._reading.array_count = addressof(listed), len(names)
        said = self._call(c.siac_dataset_interpret, byref(self._reading), byref(execution))
        self._loaded = [(weakref.ref(each), each.tuples) for each in arrays]
        return said

    @contextlib.contextmanager
    def holding(self, array: Array, execution: _structs.siac_execution) -> Iterator[int]:
        """Gives the array's index, and keeps other threads out. The methods below need that."""
        with self._lock:
            arrays: List[Any] = [reference() for reference, _ in self._loaded]
            if array not in arrays:
                # Cell data stay alone, because their arrays together decide what an element is.
                by_turns = array.loads > 1 and self._centring == "Points"
                arrays = [*filter(None, arrays if by_turns else []), array][-_MOST_AT_ONCE:]
                said = self._load(arrays, execution)
                array.loads += 1
                for message in said if array.loads == 1 else []:
                    say(*message)
            yield arrays.index(array)

    def describe(self, index: int) -> _structs.siac_array_info:
        info = defaults(_structs.siac_array_info)
        self.call(c.siac_dataset_describe, index, byref(info))
        return info

    def edges(self) -> List[NDArray[np.float64]]:
        """Of a Cartesian mesh's elements, along each axis that it has."""
        grid = defaults(_structs.siac_grid)
        self.call(c.siac_dataset_grid, byref(grid), None)
        return [copy_from(grid.edges[axis], grid.elements[axis] + 1, np.float64) if grid.edges[axis]
                else np.linspace(grid.lower[axis], grid.upper[axis], grid.elements[axis] + 1)
                for axis in range(grid.dimension)]

    def has_grid(self) -> bool:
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

    def trace(self, index: int, seeds: _structs.siac_seeds, dimension: int,
              *settings: Any) -> List[Streamline]:
        name = ctypes.c_char_p(self.describe(index).name)
        seeds.velocity, seeds.velocity_count = addressof(name), 1
        lines = ctypes.c_void_p()
        try:
            self.call(c.siac_dataset_trace, byref(seeds), *map(byref, settings), byref(lines))
            return [_line(lines, line, dimension)
                    for line in range(c.siac_streamlines_count(lines))]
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
