"""Users' points have one to three coordinates, and the library's have three."""
from typing import Any, List, Sequence, Tuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from libsiac import layout
from libsiac._messages import InputError


class Space:
    """`dimension` coordinates, of which those past the first `needed` may be left out."""

    def __init__(self, dimension: int) -> None:
        self.dimension = self._needed = dimension
        self._origin = np.zeros(3)

    @classmethod
    def of_mesh(cls, points: ArrayLike) -> Tuple["Space", NDArray[Any]]:
        """The space of a mesh's points, and those points with three coordinates."""
        array = layout.real_numbers(points, "points")
        array = array[:, None] if array.ndim == 1 else array
        if array.ndim != 2 or not 1 <= array.shape[1] <= 3 or len(array) == 0:
            raise InputError(f"The points have the shape {array.shape}. Give a row of one to three "
                             "coordinates for each.")
        space = cls.around(array)
        if array.shape[1] < 3:
            array = np.pad(array, [(0, 0), (0, 3 - array.shape[1])])
        return space, layout.in_place(array)

    @classmethod
    def around(cls, points: NDArray[Any]) -> "Space":
        space = cls(points.shape[1])
        # Files give a flat mesh three coordinates. Its users need not.
        while space._needed > 1 and np.ptp(points[:, space._needed - 1]) == 0:
            space._needed -= 1
            space._origin[space._needed] = points[0, space._needed]
        return space

    def periodic(self, given: Any) -> List[bool]:
        """For x, y and z."""
        count = len(given) if np.ndim(given) == 1 and self._needed < len(given) <= 3 else None
        return (layout.flags("periodic", given, count or self._needed) + [False] * 2)[:3]

    def points(self, given: Sequence[ArrayLike]) -> Tuple[NDArray[np.float64], Tuple[int, ...]]:
        """A row of three coordinates for each point, and the shape that the points came in."""
        arrays = [layout.real_numbers(each, "coordinates") for each in given]
        columns = arrays
        if len(arrays) == 1 and self.dimension > 1 and arrays[0].ndim > 0:
            table = arrays[0]
            if table.shape[-1] == 3:
                return layout.in_place(table, np.float64).reshape(-1, 3), table.shape[:-1]
            # An array of x along a line in space must not pass for one point.
            if table.shape[-1] < 3 and (self._needed > 1 or table.ndim > 1):
                columns = list(np.moveaxis(table, -1, 0))
            else:
                columns = []
        try:
            shape = np.broadcast_shapes(*(column.shape for column in columns))
        except ValueError:
            columns = []
        if not self._needed <= len(columns) <= 3:
            raise InputError(
                f"Arrays of the shapes {[array.shape for array in arrays]} are not points with "
                f"{self.dimension} coordinates. Give one array with the coordinates along its last "
                "axis, or an array for each coordinate, of shapes that broadcast together.")
        points = np.empty((*shape, 3))
        for axis in range(3):
            points[..., axis] = columns[axis] if axis < len(columns) else self._origin[axis]
        return points.reshape(-1, 3), shape
