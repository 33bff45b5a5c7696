"""Checking a user's array, and reordering it as the plugin's modal input."""
from itertools import product
from typing import Any, Callable, Dict, List, Sequence, Tuple

import numpy as np
from numpy.typing import NDArray

_HIGHEST_DEGREE = 12
# The least degree at which each space holds a mode.
_SPACES: Dict[str, Callable[[Tuple[int, ...]], int]] = {
    "Tensor": max,
    "Total Degree": sum,
    "Serendipity": lambda mode: max(*mode, sum(n for n in mode if n > 1))}


def element_edges(bounds: Sequence[Any], shape: Tuple[int, ...]) -> List[NDArray[np.float64]]:
    if len(bounds) > 0 and np.ndim(bounds[0]) == 0:
        raise ValueError("bounds needs a pair for each axis, as in [(0, 1)] or [(0, 1), (0, 2)].")
    if not 1 <= len(bounds) <= 3 or len(shape) <= len(bounds) or 0 in shape:
        raise ValueError(f"Coefficients of shape {shape} do not fit bounds of {len(bounds)} axes. "
                         "Index them by element along each of one to three axes, then by mode.")
    edges = []
    for letter, given, count in zip("xyz", bounds, shape):
        axis = np.array(given, dtype=np.float64)
        if axis.shape not in ((2,), (count + 1,)) or not (
                np.all(np.isfinite(axis)) and np.all(np.diff(axis) > 0)):
            raise ValueError(f"The bounds along {letter} must be two increasing numbers, or the "
                             f"{count + 1} edges of its {count} elements.")
        edges.append(np.linspace(axis[0], axis[1], count + 1) if len(axis) == 2 else axis)
    return edges


def _degree_of(modes: int, dimension: int, space: str) -> int:
    entries = [_SPACES[space](mode)
               for mode in product(range(_HIGHEST_DEGREE + 1), repeat=dimension)]
    sizes = [sum(entry <= degree for entry in entries) for degree in range(_HIGHEST_DEGREE + 1)]
    if modes not in sizes:
        raise ValueError(f"No degree of the {space} space has {modes} modes in {dimension}D; they "
                         f"have {', '.join(map(str, sizes[:5]))} and so on. Check the space, and "
                         "that the element indices come first.")
    return sizes.index(modes)


def element_tuples(array: NDArray[Any], dimension: int, space: str,
                   vector: bool) -> Tuple[NDArray[Any], List[int]]:
    """A row for each element, x fastest, and the degree along each axis."""
    if space not in _SPACES:
        raise ValueError(f"The space {space!r} is not among {', '.join(map(repr, _SPACES))}.")
    if array.dtype.kind not in "fiu":
        raise ValueError(f"The coefficients are {array.dtype}, not real numbers. Filter the real "
                         "and imaginary parts of a complex field apart.")
    first_mode = dimension + bool(vector)
    modes = array.shape[first_mode:]
    if len(modes) == 1:
        degrees = [_degree_of(modes[0], dimension, space)] * dimension
    elif len(modes) == dimension and space == "Tensor":
        degrees = [count - 1 for count in modes]
    else:
        raise ValueError(f"Coefficients of shape {array.shape} have {len(modes)} mode indices in "
                         f"{dimension}D. Give one, or for the Tensor space one for each axis; "
                         "set vector=True if an index of components comes before them.")
    order = [*reversed(range(dimension)), *range(dimension, first_mode),
             *reversed(range(first_mode, array.ndim))]
    precision = np.float32 if array.dtype.kind == "f" and array.itemsize <= 4 else np.float64
    tuples = np.ascontiguousarray(array.transpose(order), dtype=precision)
    return tuples.reshape(np.prod(array.shape[:dimension]), -1), degrees
