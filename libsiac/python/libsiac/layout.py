"""Checking a user's arrays, and laying them out for the library. The module siac uses it too."""
import math
import re
from typing import Any, List, NamedTuple, Optional, Sequence, Tuple

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from libsiac import _library
from libsiac._messages import InputError


class ModalData(NamedTuple):
    tuples: NDArray[Any]  # a row for each element, x fastest
    edges: List[NDArray[np.float64]]
    degrees: List[int]
    periodic: List[bool]
    components: Tuple[int, ...]  # their number, for a vector
    basis: str
    space: str
    doubt: Optional[str]  # a warning about the order of the indices


def modal_data(coefficients: ArrayLike, bounds: Sequence[Any], basis: str, space: str,
               periodic: Any, vector: bool, name: str) -> ModalData:
    """Checks the arguments that libsiac.filter() and siac.from_numpy() have in common."""
    array_name(name)
    basis = name_among("basis", basis, _library.names("basis"))
    space = name_among("space", space, _library.names("space"))
    array = real_numbers(coefficients, "coefficients")
    edges = _element_edges(bounds, array.shape)
    tuples, degrees = _element_tuples(array, len(edges), space, vector)
    return ModalData(tuples, edges, degrees, flags("periodic", periodic, len(edges)),
                     (array.shape[len(edges)],) if vector else (), basis, space,
                     _doubt_about_order(array.shape, bounds, space, vector))


def array_name(name: Any) -> str:
    if not isinstance(name, str) or not name.strip() or "\0" in name:
        raise InputError(f"{name!r} cannot name an array. Give some text, such as name='u'.")
    return name


def name_among(keyword: str, given: Any, names: Sequence[str]) -> str:
    """The name that was meant, given in any case and with - or _ for a space."""
    for name in names:
        if re.sub("[-_]", " ", name.lower()) == re.sub("[-_]", " ", str(given).lower()):
            return name
    raise InputError(f"The {keyword} {given!r} is not among {', '.join(map(repr, names))}.")


def flags(keyword: str, given: Any, count: int) -> List[bool]:
    array = np.asarray(given)
    if array.shape not in ((), (count,)):
        raise InputError(f"{keyword} needs one value, or one for each of the {count} axes.")
    if array.dtype.kind not in "biuf":
        raise InputError(f"{keyword} is {given!r}. Give True or False.")
    return [bool(flag) for flag in np.broadcast_to(array, count)]


def real_numbers(given: ArrayLike, what: str) -> NDArray[Any]:
    """Floats or doubles, with NaN for what is masked."""
    array = np.ma.asanyarray(given)  # type: ignore[no-untyped-call]
    if array.dtype.kind not in "fiu":
        raise InputError(f"The {what} are {array.dtype}, not real numbers." + (
            " Filter the real and imaginary parts of a complex field apart."
            * (array.dtype.kind == "c")))
    precision = np.float32 if array.dtype.kind == "f" and array.itemsize <= 4 else np.float64
    return np.asarray(array.astype(precision, copy=False).filled(np.nan))


def in_place(array: NDArray[Any], dtype: DTypeLike = None) -> NDArray[Any]:
    """The array itself if C can read it where it lies, or else a copy."""
    return np.require(array, dtype, ["C_CONTIGUOUS", "ALIGNED"])


def _element_edges(bounds: Sequence[Any], shape: Tuple[int, ...]) -> List[NDArray[np.float64]]:
    if len(bounds) > 0 and np.ndim(bounds[0]) == 0:
        raise InputError("bounds needs a pair for each axis, as in [(0, 1)] or [(0, 1), (0, 2)].")
    if not 1 <= len(bounds) <= 3 or len(shape) <= len(bounds) or 0 in shape:
        raise InputError(f"Coefficients of shape {shape} do not fit bounds of {len(bounds)} axes. "
                         "Index them by element along each of one to three axes, then by mode.")
    edges = []
    for letter, given, count in zip("xyz", bounds, shape):
        axis = np.array(given, dtype=np.float64)
        if axis.shape not in ((2,), (count + 1,)) or np.any(getattr(given, "mask", False)) or not (
                np.all(np.isfinite(axis)) and np.all(np.diff(axis) > 0)):
            raise InputError(f"The bounds along {letter} must be two increasing numbers, or the "
                             f"{count + 1} edges of its {count} elements.")
        edges.append(np.linspace(axis[0], axis[1], count + 1) if len(axis) == 2 else axis)
    return edges


def _degrees_of(modes: Tuple[int, ...], dimension: int, space: str) -> List[int]:
    """`modes` is the shape of one index through the space, or of an index for each axis."""
    axes = dimension // len(modes)
    counts = _library.mode_counts(space, axes)
    for count in modes:
        if count not in counts:
            raise InputError(f"No degree of the {space} space has {count} modes in {axes}D; they "
                             f"have {', '.join(map(str, counts[:5]))} and so on, up to "
                             f"{counts[-1]}. Check the space, and that the element indices come "
                             "first.")
    return [counts.index(count) for count in modes] * axes


def _element_tuples(array: NDArray[Any], dimension: int, space: str,
                    vector: bool) -> Tuple[NDArray[Any], List[int]]:
    """A row for each element, x fastest, and the degree along each axis."""
    first_mode = dimension + bool(vector)
    modes = array.shape[first_mode:]
    if len(modes) != 1 and (len(modes) != dimension or space != "Tensor"):
        raise InputError(f"Coefficients of shape {array.shape} have {len(modes)} mode indices in "
                         f"{dimension}D. Give one, or for the Tensor space one for each axis; "
                         "set vector=True if an index of components comes before them.")
    degrees = _degrees_of(modes, dimension, space)
    order = [*reversed(range(dimension)), *range(dimension, first_mode),
             *reversed(range(first_mode, array.ndim))]
    tuples = in_place(array.transpose(order))
    return tuples.reshape(math.prod(array.shape[:dimension]), -1), degrees


def _stretch(bounds: Sequence[Any], elements: Sequence[int]) -> float:
    """An element's longest side over its shortest."""
    sides = [(upper - lower) / count for (lower, upper), count in zip(bounds, elements)]
    return float(max(sides) / min(sides))


def _doubt_about_order(shape: Tuple[int, ...], bounds: Sequence[Any], space: str,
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
