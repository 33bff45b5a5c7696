"""Hiding the part of an image that lies outside the mesh, as convert/Blanking.cxx does."""
from typing import Any, Sequence

import numpy as np
from numpy.typing import NDArray

from libsiac._vtk_meshes import allocate


def _with_notches(cells: NDArray[Any]) -> NDArray[Any]:
    """VTK's volume rendering would draw the NaNs in each notch of a stepped wall as a streak."""
    padded, hidden = np.pad(cells, (1, 0)), cells.copy()

    def below(axes: Sequence[int]) -> NDArray[Any]:
        return padded[tuple(slice(None, -1) if axis in axes else slice(1, None)
                            for axis in range(3))]

    for diagonal in (0, 1), (0, 2), (1, 2), (0, 1, 2):
        hidden |= below(diagonal) & ~np.any([below([axis]) for axis in diagonal], 0)
    return hidden


def hide_outside(inside: NDArray[Any], image: Any) -> None:
    """Marks those points as hidden, and the cells around them."""
    flags, hidden = image.GetPointData(), inside.reshape(image.GetDimensions()[::-1]) == 0
    allocate(image.AllocatePointGhostArray(), hidden.size)[hidden.ravel()] = flags.HIDDENPOINT
    for _ in "zyx":
        hidden = np.moveaxis(hidden[1:] | hidden[:-1] if len(hidden) > 1 else hidden, 0, -1)
    if image.GetDataDimension() == 3:
        hidden = _with_notches(hidden)
    allocate(image.AllocateCellGhostArray(), hidden.size)[hidden.ravel()] = flags.HIDDENCELL
