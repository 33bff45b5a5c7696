"""What a field hands back."""
from typing import Any, NamedTuple, Tuple

import numpy as np
from numpy.typing import NDArray


class Samples(NamedTuple):
    """values[i, j, k] lies at x[i], y[j], z[k]. Components and derivatives make further axes.

    On a mesh without a grid, values[p] lies at x[p], y[p], z[p].
    """

    coordinates: Tuple[NDArray[np.float64], ...]
    values: NDArray[Any]


class Streamline(NamedTuple):
    """One line, from its seed on."""

    seed: int  # its index
    points: NDArray[np.float64]
    times: NDArray[np.float64]  # negative on a backward line
    wrapped: NDArray[np.bool_]  # where a point has just come back in through a periodic boundary
    end: str  # why it ended


class Verdict(NamedTuple):
    """How the data stand to the filter. Sizes are root mean squares, in the data's units."""

    size: float
    jump: float
    resolved: bool
    backend: str
    kernel_fraction: float
    estimated_error: float
