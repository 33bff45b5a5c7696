"""The filtered field, as an object and in one call."""
from __future__ import annotations

import math
from ctypes import byref
from typing import TYPE_CHECKING, Any, ContextManager, List, Optional, Sequence, Tuple, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from libsiac import _cells, _sources, _structs, layout
from libsiac._dataset import Array, type_of
from libsiac._library import c, defaults, require_memory
from libsiac._messages import InputError
from libsiac._options import Options, Settings, choice, set_numbers
from libsiac._results import Samples, Streamline, Verdict

if TYPE_CHECKING:
    from typing_extensions import Unpack

Flags = Union[bool, Sequence[bool]]

# For each quantity: whether it has the data's components, its derivatives, and its own components.
_QUANTITIES = {"value": (True, 0, ()), "gradient": (True, 1, ()), "hessian": (True, 2, ()),
               "divergence": (False, 0, ()), "vorticity": (False, 0, (3,)),
               "q_criterion": (False, 0, ()), "lambda2": (False, 0, ()), "weight": (False, 0, ()),
               "error": (True, 0, ())}


class Field:
    """A filtered DG field, to be called at points: field(points) or field(x, y).

    It reads suitable arrays in place, so do not change them while you use it. Threads may share it.
    """

    degree: Tuple[int, ...]  # along each of the mesh's axes, and 0 along those that it lacks

    def __init__(self, coefficients: ArrayLike, bounds: Sequence[Any], *, basis: str = "Legendre",
                 space: str = "Tensor", periodic: Flags = False, vector: bool = False,
                 name: str = "u", tuple_order: Optional[str] = None,
                 **options: Unpack[Options]) -> None:
        """Makes the field of DG coefficients on a grid.

        coefficients: indexed by element along x[, y[, z]]; then by component, if `vector`; then by
            mode, either with an index for each axis or with one index that runs through the space.
            The degree follows from the shape. Masked values become NaN.
        bounds: for each axis, (lower, upper) or all its element edges.
        periodic: for all axes, or for each.
        name: what messages call the data.
        """
        settings = Settings(options)
        source, tuples = _sources.of_grid(coefficients, bounds, basis, space, periodic, vector,
                                          name, tuple_order)
        self._begin(source, settings, name, tuples)

    @classmethod
    def from_cells(cls, points: ArrayLike, cells: _cells.Blocks, values: ArrayLike, *,
                   degree: Optional[int] = None, periodic: Flags = False, cell_data: bool = False,
                   samples_in_input: Optional[int] = None, ghosts: Optional[ArrayLike] = None,
                   rectilinear: bool = False, name: str = "u", **options: Unpack[Options]) -> Field:
        """Makes the field of a solver's cells, in which each element has points of its own.

        points: a row of one to three coordinates for each.
        cells: meshio's blocks, or pairs of a cell type and a table of point indices.
        values: indexed by point, or with `cell_data` by cell; then by any components.
        degree: of the elements; found from the data unless it is given.
        samples_in_input: for `cell_data`, the cells along one element's axis; found likewise.
        ghosts: for each cell, True to leave it out, or its bits in VTK's array vtkGhostType.
        rectilinear: True to be sampled on a grid, for boxes whose sizes change smoothly too.
        """
        settings = Settings(options)
        source = _sources.of_cells(points, cells, cell_data, ghosts, periodic, rectilinear,
                                   degree=degree, samples_in_input=samples_in_input)
        return cls.__new__(cls)._begin(source, settings, name, source.arrange(values))

    @classmethod
    def from_nodes(cls, coordinates: Sequence[ArrayLike], values: ArrayLike, *,
                   degree: Optional[int] = None, periodic: Flags = False, rectilinear: bool = False,
                   name: str = "u", **options: Unpack[Options]) -> Field:
        """Makes the field of a solver's own arrays, which have the element's index first.

        coordinates: (x,), (x, y) or (x, y, z). x[e, i, j] holds quadrilaterals and x[e, i, j, k]
            hexahedra, with their axes in any order, at equispaced, Lobatto, Gauss or Chebyshev
            nodes. x[e, node] holds lines, triangles or tetrahedra, with their nodes in any order.
        values: indexed as x is, then by any components; or a tuple with an array for each.
        degree, rectilinear: as for from_cells().
        """
        settings = Settings(options)
        source = _sources.of_nodes(coordinates, periodic, rectilinear, degree)
        return cls.__new__(cls)._begin(source, settings, name, source.arrange(values))

    def with_values(self, values: ArrayLike, *, name: Optional[str] = None) -> Field:
        """Makes another field with this one's mesh and options, without repeating the work on them.

        values: given as this field's were. The number of components may differ.
        """
        return type(self).__new__(type(self))._begin(
            self._source, self._settings, self._name if name is None else name,
            self._source.arrange(values))

    def __reduce__(self) -> Any:
        raise TypeError("A field cannot be pickled or copied. Make another from the same arrays.")

    def _begin(self, source: _sources.Source, settings: Settings, name: str,
               arranged: _sources.Tuples) -> Field:
        self._source, self._settings, self._name = source, settings, layout.array_name(name)
        self._dataset, self._space = source.dataset, source.space
        tuples, self._components = arranged
        self._array = Array(name, tuples)
        with self._turn() as index:
            info = self._dataset.describe(index)
        self.degree = tuple(info.degree[:self._space.dimension])
        if info.components != math.prod(self._components):  # the cells' tuples hold modes
            self._components = (info.components,) if info.components > 1 else ()
        return self

    def _turn(self) -> ContextManager[int]:
        return self._dataset.holding(self._array, self._settings.execution)

    def _outputs(self, quantity: str, shape: Sequence[int],
                 remedy: str) -> Tuple[_structs.siac_outputs, NDArray[Any]]:
        """Room for one quantity at points of that shape, and the part of it that users see."""
        quantity = layout.name_among("quantity", quantity, list(_QUANTITIES))
        of_each_component, derivatives, own = _QUANTITIES[quantity]
        whole = (*shape, *self._components * of_each_component, *own, *(3,) * derivatives)
        dtype = self._settings.dtype
        require_memory(math.prod(map(float, whole)) * dtype.itemsize, f"A result of shape {whole}",
                       remedy)
        values = np.empty(whole, dtype)
        outputs = defaults(_structs.siac_outputs)
        outputs.type = type_of(dtype)
        setattr(outputs, quantity, values.ctypes.data)
        within_mesh: Any = (..., *(slice(self._space.dimension),) * derivatives)
        return outputs, values[within_mesh]

    def __call__(self, *coordinates: ArrayLike, quantity: str = "value") -> NDArray[Any]:
        """The field, or another quantity, at any points; NaN at those outside the mesh.

        Give one array with the coordinates along its last axis, or an array for each coordinate.
        """
        points, shape = self._space.points(coordinates)
        outputs, values = self._outputs(quantity, [len(points)], "Give fewer points at a time")
        plan = self._settings.plan(wants_error=bool(outputs.error))
        inside = np.empty(len(points), np.bool_)
        with self._turn() as index:
            self._dataset.call(c.siac_dataset_evaluate, index, byref(plan), len(points),
                               points.ctypes.data, byref(outputs), inside.ctypes.data,
                               byref(self._settings.execution))
        values[~inside] = np.nan
        return values.reshape(shape + values.shape[1:])[()]

    def gradient(self, *coordinates: ArrayLike) -> NDArray[Any]:
        """The first derivatives, along a last axis."""
        return self(*coordinates, quantity="gradient")

    def hessian(self, *coordinates: ArrayLike) -> NDArray[Any]:
        """The second derivatives, along two last axes."""
        return self(*coordinates, quantity="hessian")

    def _sampling(self, samples_per_element: int) -> _structs.siac_plan_options:
        plan = self._settings.plan()
        set_numbers(plan, samples_per_element=samples_per_element)
        return plan

    def sample(self, samples_per_element: int = 4, *, quantity: str = "value") -> Samples:
        """The field at n m + 1 samples along each axis of n elements, for m samples an element.

        On a mesh without a grid, the samples divide each edge into m parts, and come as a list.
        """
        plan, execution = self._sampling(samples_per_element), self._settings.execution
        with self._turn() as index:
            if self._dataset.has_grid():
                steps = max(plan.samples_per_element, 0)  # the library refuses what is below 1
                edges = self._dataset.edges()
                counts = [(len(axis) - 1) * steps + 1 for axis in edges]
                coordinates = (np.interp(np.arange(count) / steps, np.arange(len(axis)), axis)
                               for count, axis in zip(counts, edges))
            else:
                points, _ = self._dataset.subdivision(plan.samples_per_element, execution)
                counts = [len(points)]
                coordinates = (points[:, axis] for axis in range(self._space.dimension))
            outputs, values = self._outputs(quantity, counts[::-1], "Lower samples_per_element")
            self._dataset.call(c.siac_dataset_sample, index, byref(plan), None, byref(outputs),
                               byref(execution))
        order = list(range(len(counts)))
        return Samples(tuple(coordinates), np.moveaxis(values, order, order[::-1]))

    def sample_cells(self, samples_per_element: int = 4) -> List[Tuple[str, NDArray[Any]]]:
        """The linear cells between the samples of a mesh without a grid, as meshio takes them."""
        parts = self._sampling(samples_per_element).samples_per_element
        with self._turn():
            if self._dataset.has_grid():
                raise InputError("This mesh is sampled on a grid, which needs no cells. Use "
                                 "sample().")
            return _cells.in_blocks(self._dataset.subdivision(parts, self._settings.execution)[1])

    def streamlines(self, *seeds: ArrayLike, direction: str = "Forward", integrator: str = "RK45",
                    time_step: Optional[float] = None, tolerance: Optional[float] = None,
                    maximum_time: Optional[float] = None, maximum_length: Optional[float] = None,
                    maximum_steps: Optional[int] = None) -> List[Streamline]:
        """A line from each seed, or two with direction="Both". Seeds are given as points are.

        Without a maximum time or length, a line ends after four diagonals of the mesh.
        """
        points, _ = self._space.points(seeds)
        starts = defaults(_structs.siac_seeds, points.ctypes.data, len(points))
        starts.direction = choice("direction", direction, _structs.DIRECTIONS)
        integration = defaults(_structs.siac_streamline_options)
        integration.integrator = choice("integrator", integrator, _structs.INTEGRATORS)
        set_numbers(integration, time_step=time_step, tolerance=tolerance,
                    maximum_time=maximum_time, maximum_length=maximum_length,
                    maximum_steps=maximum_steps)
        with self._turn() as index:
            return self._dataset.trace(index, starts, self._space.dimension, self._settings.plan(),
                                       integration, self._settings.execution)

    def assess(self) -> Verdict:
        """Whether the data are resolved, and what the filter makes of them."""
        found = defaults(_structs.siac_verdict)
        with self._turn() as index:
            self._dataset.call(c.siac_dataset_assess, index, byref(self._settings.plan()),
                               byref(found), byref(self._settings.execution))
        return Verdict(found.size, found.jump, bool(found.resolved), found.backend.decode(),
                       found.kernel_fraction, found.estimated_error)


def filter(coefficients: ArrayLike, bounds: Sequence[Any], *, basis: str = "Legendre",
           space: str = "Tensor", periodic: Flags = False, vector: bool = False, name: str = "u",
           tuple_order: Optional[str] = None, samples_per_element: int = 4, quantity: str = "value",
           **options: Unpack[Options]) -> Samples:
    """Filters DG coefficients, and returns (coordinates, values) on a grid of samples.

    It is short for Field(coefficients, bounds, ...).sample(samples_per_element, quantity=quantity).
    """
    field = Field(coefficients, bounds, basis=basis, space=space, periodic=periodic, vector=vector,
                  name=name, tuple_order=tuple_order, **options)
    return field.sample(samples_per_element, quantity=quantity)
