"""The three ways to give a mesh. Each makes a dataset, and tells how values lie on it."""
from ctypes import byref
from typing import Any, Callable, NamedTuple, Optional, Sequence, Tuple

from numpy.typing import ArrayLike, NDArray

from libsiac import _cells, _structs, layout
from libsiac._dataset import Dataset
from libsiac._library import c, defaults, names
from libsiac._messages import InputError, warn
from libsiac._nodes import NodeCells
from libsiac._options import choice, set_numbers
from libsiac._points import Space

# A row for each point or cell, and the shape of the components.
Tuples = Tuple[NDArray[Any], Tuple[int, ...]]


class Source(NamedTuple):
    dataset: Dataset
    space: Space
    arrange: Callable[[Any], Tuples]  # checks a user's values, and lays them out


def of_grid(coefficients: ArrayLike, bounds: Sequence[Any], basis: str, space: str, periodic: Any,
            vector: bool, name: str, tuple_order: Optional[str]) -> Tuple[Source, Tuples]:
    """The coefficients show the mesh, and so come back laid out."""
    modal = layout.modal_data(coefficients, bounds, basis, space, periodic, vector, name)
    if modal.doubt:
        warn(modal.doubt)
    reading = defaults(_structs.siac_input_options)
    reading.basis = names("basis").index(modal.basis)
    reading.space = names("space").index(modal.space)
    reading.periodic[:len(modal.periodic)] = modal.periodic
    if tuple_order is not None:
        reading.tuple_order = choice("tuple_order", tuple_order, names("order"))
    edges, degrees = modal.edges, modal.degrees
    dataset = Dataset("Cells", reading)
    dataset.add_grid(edges)
    dataset.add(c.siac_dataset_add_metadata, b"SIAC_Degree", " ".join(map(str, degrees)).encode())
    elements = tuple(len(axis) - 1 for axis in edges)

    def arrange(values: Any) -> Tuples:
        given = layout.real_numbers(values, "coefficients")
        if given.shape[:len(edges)] == elements:
            other = layout.modal_data(given, edges, basis, space, False, vector, name)
            if other.degrees == degrees:
                return other.tuples, other.components
        raise InputError(f"Coefficients of shape {given.shape} have other elements or another "
                         "degree than the field's. Make a new Field of them.")

    return Source(dataset, Space(len(edges)), arrange), (modal.tuples, modal.components)


def _reading(space: Space, periodic: Any, rectilinear: bool,
             **numbers: Optional[int]) -> _structs.siac_input_options:
    reading = defaults(_structs.siac_input_options)
    reading.periodic[:] = space.periodic(periodic)
    reading.rectilinear, = layout.flags("rectilinear", rectilinear, 1)
    set_numbers(reading, **numbers)
    return reading


def of_cells(points: ArrayLike, cells: _cells.Blocks, cell_data: bool, ghosts: Optional[ArrayLike],
             periodic: Any, rectilinear: bool, **numbers: Optional[int]) -> Source:
    space, nodes = Space.of_mesh(points)
    table = _cells.flattened(cells)
    marks = None if ghosts is None else _cells.ghost_marks(ghosts, len(table.types))
    dataset = Dataset("Cells" if cell_data else "Points",
                      _reading(space, periodic, rectilinear, **numbers))
    dataset.add_cells(nodes, table, marks)

    def arrange(values: Any) -> Tuples:
        data = layout.real_numbers(_cells.joined(values) if cell_data else values, "values")
        count = len(table.types if cell_data else nodes)
        if data.shape[:1] != (count,) or data.size == 0:
            raise InputError(f"Values of shape {data.shape} do not fit {len(nodes)} points and "
                             f"{len(table.types)} cells. Index them by point first, or by cell "
                             "with cell_data=True.")
        return layout.in_place(data).reshape(count, -1), data.shape[1:]

    return Source(dataset, space, arrange)


def of_nodes(coordinates: Sequence[ArrayLike], periodic: Any, rectilinear: bool,
             degree: Optional[int]) -> Source:
    cells = NodeCells(coordinates)
    space = Space.around(cells.points[:, :cells.dimension])
    dataset = Dataset("Points", _reading(space, periodic, rectilinear, degree=degree))
    dataset.lend(cells)
    dataset.add(c.siac_dataset_add_cells, byref(cells.piece))
    return Source(dataset, space, cells.tuples)
