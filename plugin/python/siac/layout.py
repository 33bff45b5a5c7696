"""Checking a user's array, and reordering it as the plugin's modal input."""
import re
from typing import Any, List, Optional, Sequence, Tuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from siac import library


def proper_name(kind: str, given: Any) -> str:
    """libsiac's name of a "basis" or "space", given in any case and with - or _ for a space."""
    names = library.names(kind)
    for name in names:
        if name.lower() == re.sub("[-_]", " ", str(given).lower()):
            return name
    raise ValueError(f"The {kind} {given!r} is not among {', '.join(map(repr, names))}.")


def real_numbers(coefficients: ArrayLike) -> NDArray[Any]:
    """Floats or doubles, with NaN for what is masked."""
    array = np.ma.asanyarray(coefficients)  # type: ignore[no-untyped-call]
    if array.dtype.kind not in "fiu":
        raise ValueError(f"The coefficients are {array.dtype}, not real numbers. Filter the real "
                         "and imaginary parts of a complex field apart.")
    precision = np.float32 if array.dtype.kind == "f" and array.itemsize <= 4 else np.float64
    return np.asarray(array.astype(precision, copy=False).filled(np.nan))


def element_edges(bounds: Sequence[Any], shape: Tuple[int, ...]) -> List[NDArray[np.float64]]:
    if len(bounds) > 0 and np.ndim(bounds[0]) == 0:
        raise ValueError("bounds needs a pair for each axis, as in [(0, 1)] or [(0, 1), (0, 2)].")
    if not 1 <= len(bounds) <= 3 or len(shape) <= len(bounds) or 0 in shape:
        raise ValueError(f"Coefficients of shape {shape} do not fit bounds of {len(bounds)} axes. "
                         "Index them by element along each of one to three axes, then by mode.")
    edges = []
    for letter, given, count in zip("xyz", bounds, shape):
        axis = np.array(given, dtype=np.float64)
        if axis.shape not in ((2,), (count + 1,)) or np.any(getattr(given, "mask", False)) or not (
                np.all(np.isfinite(axis)) and np.all(np.diff(axis) > 0)):
            raise ValueError(f"The bounds along {letter} must be two increasing numbers, or the "
                             f"{count + 1} edges of its {count} elements.")
        edges.append(np.linspace(axis[0], axis[1], count + 1) if len(axis) == 2 else axis)
    return edges


def _degrees_of(modes: Tuple[int, ...], dimension: int, space: str) -> List[int]:
    """`modes` is the shape of one index through the space, or of an index for each axis."""
    axes = dimension // len(modes)
    counts = library.mode_counts(space, axes)
    for count in modes:
        if count not in counts:
            raise ValueError(f"No degree of the {space} space has {count} modes in {axes}D; they "
                             f"have {', '.join(map(str, counts[:5]))} and so on, up to "
                             f"{counts[-1]}. Check the space, and that the element indices come "
                             "first.")
    return [counts.index(count) for count in modes] * axes


def element_tuples(array: NDArray[Any], dimension: int, space: str,
                   vector: bool) -> Tuple[NDArray[Any], List[int]]:
    """A row for each element, x fastest, and the degree along each axis."""
    first_mode = dimension + bool(vector)
    modes = array.shape[first_mode:]
    if len(modes) != 1 and (len(modes) != dimension or space != "Tensor"):
        raise ValueError(f"Coefficients of shape {array.shape} have {len(modes)} mode indices in "
                         f"{dimension}D. Give one, or for the Tensor space one for each axis; "
                         "set vector=True if an index of components comes before them.")
    degrees = _degrees_of(modes, dimension, space)
    order = [*reversed(range(dimension)), *range(dimension, first_mode),
             *reversed(range(first_mode, array.ndim))]
    tuples = np.ascontiguousarray(array.transpose(order))
    return tuples.reshape(np.prod(array.shape[:dimension]), -1), degrees


def _stretch(bounds: Sequence[Any], elements: Sequence[int]) -> float:
    """An element's longest side over its shortest."""
    sides = [(upper - lower) / count for (lower, upper), count in zip(bounds, elements)]
    return float(max(sides) / min(sides))


def doubt_about_order(shape: Tuple[int, ...], bounds: Sequence[Any], space: str,
                      vector: bool) -> Optional[str]:
    """A warning if the shape is likelier with its modes first: a lower degree, on elements that
    are no more stretched. Edges tell how many elements there are, and so leave no doubt.
    """
    dimension = len(bounds)
    if any(len(axis) > 2 for axis in bounds):
        return None
    modes = shape[dimension + bool(vector):]
    degree = max(_degrees_of(modes, dimension, space))
    try:
        other_degree = max(_degrees_of(shape[:len(modes)], dimension, space))
    except ValueError:
        return None
    elements, others = shape[:dimension], shape[-dimension:]
    stretch = min(_stretch(bounds, others), _stretch(bounds, others[::-1]))
    if not 0 < other_degree < degree or stretch > 1.001 * _stretch(bounds, elements):
        return None
    return (f"Coefficients of shape {shape} are read as {' x '.join(map(str, elements))} elements "
            f"of degree {degree}. If they are {' x '.join(map(str, others))} elements of degree "
            f"{other_degree}, move the modes last, as np.moveaxis does. If not, give all the "
            "element edges in bounds, and this warning goes.")
