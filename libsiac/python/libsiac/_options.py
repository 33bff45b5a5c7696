"""From keywords to the library's structs. ctypes alone would cut a large integer short."""
import ctypes
import numbers
from typing import Any, Sequence, TypedDict

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from libsiac import _structs, layout
from libsiac._library import defaults
from libsiac._messages import InputError


class Options(TypedDict, total=False):
    """How to filter: the ParaView filter's properties, in lower case, and the threads to use."""

    method: str
    boundary: str
    keep_in_range: bool
    interfaces_x: ArrayLike
    interfaces_y: ArrayLike
    interfaces_z: ArrayLike
    kernel_scale: float
    spline_count: int
    spline_order: int
    output_precision: DTypeLike
    threads: int


def choice(keyword: str, given: Any, names: Sequence[str]) -> int:
    return names.index(layout.name_among(keyword, given, names))


def set_numbers(struct: ctypes.Structure, **given: Any) -> None:
    """Sets the fields of those names. None leaves the library's default."""
    for name, value in given.items():
        if value is None:
            continue
        whole = isinstance(getattr(struct, name), int)
        if not isinstance(value, numbers.Integral if whole else numbers.Real):
            raise InputError(f"{name} is {value!r}. Give a {'whole ' * whole}number.")
        setattr(struct, name, value)
        if whole and getattr(struct, name) != value:
            raise InputError(f"{name} is {value}, which is out of range. Give a smaller number.")


def _precision(given: Any) -> "np.dtype[Any]":
    try:
        given = given if isinstance(given, str) else np.dtype(given).name
    except TypeError:
        pass
    return np.dtype(layout.name_among("output_precision", given, ("Float64", "Float32")).lower())


class Settings:
    """Options as the library takes them, with the arrays that they point to."""

    def __init__(self, options: Options) -> None:
        if unknown := sorted(set(options) - set(Options.__annotations__)):
            raise TypeError(f"There is no option {unknown[0]!r}. The options are "
                            f"{', '.join(Options.__annotations__)}. For a derivative, give a "
                            "quantity, as in quantity='gradient'.")
        given: Any = {name: value for name, value in options.items() if value is not None}
        self.dtype = _precision(given.get("output_precision", "Float64"))
        self.execution = defaults(_structs.siac_execution)
        set_numbers(self.execution, threads=given.get("threads"))
        self._plan = defaults(_structs.siac_plan_options)
        for name, names in ("method", _structs.METHODS), ("boundary", _structs.BOUNDARIES):
            if name in given:
                setattr(self._plan, name, choice(name, given[name], names))
        set_numbers(self._plan, **{name: given.get(name)
                                   for name in ("kernel_scale", "spline_count", "spline_order")})
        self._plan.keep_in_range, = layout.flags("keep_in_range", given.get("keep_in_range", 0), 1)
        self._interfaces = [
            layout.real_numbers(given.get(name, ()), name).astype(np.float64).ravel()
            for name in ("interfaces_x", "interfaces_y", "interfaces_z")]
        self._plan.interfaces[:] = [each.ctypes.data for each in self._interfaces]
        self._plan.interface_count[:] = [each.size for each in self._interfaces]

    def plan(self, wants_error: bool = False) -> _structs.siac_plan_options:
        """A copy for one call, since other threads may be making theirs."""
        if wants_error:  # and from then on, so that the field is not filtered anew at every change
            self._plan.keep_error_estimate = 1
        return _structs.siac_plan_options.from_buffer_copy(self._plan)
