"""The keywords of libsiac.vtk, as the library takes them."""
import ctypes
from typing import Any, Optional, Sequence, Union

from libsiac import _structs, layout
from libsiac._library import defaults, names
from libsiac._messages import InputError
from libsiac._options import Settings, choice, set_numbers

QUANTITIES = ("gradient", "hessian", "divergence", "vorticity", "q_criterion", "lambda2", "weight",
              "error", "unfiltered")
Names = Union[str, Sequence[str]]


def _listed(keyword: str, given: Names) -> Sequence[str]:
    listed = list(given) if isinstance(given, (list, tuple)) else [given]
    if not all(isinstance(name, str) and name for name in listed):
        raise InputError(f"{keyword} is {given!r}. Give a name, or a list of names.")
    return [str(name) for name in listed]


class Request:
    def __init__(self, *, arrays: Names = (), quantities: Names = (), samples_per_element: int = 4,
                 output_grid: str = "Auto", degree: Optional[int] = None,
                 basis: Optional[str] = None, space: Optional[str] = None,
                 tuple_order: Optional[str] = None, samples_in_input: Optional[int] = None,
                 periodic: Any = False, **options: Any) -> None:
        self.arrays = _listed("arrays", arrays)
        self.quantities = {layout.name_among("quantities", name, QUANTITIES)
                           for name in _listed("quantities", quantities)}
        self.output_grid = layout.name_among("output_grid", output_grid,
                                             ("Auto", "Unstructured", "Rectilinear", "Lagrange"))
        self.settings = Settings(options)  # type: ignore[arg-type]
        self.plan = self.settings.plan(wants_error="error" in self.quantities)
        set_numbers(self.plan, samples_per_element=samples_per_element)
        self.input = defaults(_structs.siac_input_options)
        self._names = (ctypes.c_char_p * len(self.arrays))(*map(str.encode, self.arrays))
        self.input.arrays, self.input.array_count = ctypes.addressof(self._names), len(self.arrays)
        self.input.periodic[:] = layout.flags("periodic", periodic, 3)
        self.input.rectilinear = self.output_grid == "Rectilinear"
        self.input.lagrange = self.output_grid == "Lagrange"
        set_numbers(self.input, degree=degree, samples_in_input=samples_in_input)
        for keyword, given, kind in [("basis", basis, "basis"), ("space", space, "space"),
                                     ("tuple_order", tuple_order, "order")]:
            if given not in (None, "Auto"):
                setattr(self.input, keyword, choice(keyword, given, names(kind)))
