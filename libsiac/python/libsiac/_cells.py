"""Points and cells as meshio holds them, laid out as the library takes them."""
import numbers
from typing import Any, Iterable, List, Mapping, NamedTuple, Tuple, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from libsiac import layout
from libsiac._messages import InputError

# Blocks of cells: objects with a `type` and `data`, pairs of those two, or a mapping between them.
Blocks = Union[Iterable[Any], Mapping[Any, ArrayLike]]

# VTK's numbers for meshio's names. Names such as "quad16" come from Gmsh, with nodes in another
# order, and so are left out.
_TYPES = {"vertex": 1, "line": 3, "triangle": 5, "polygon": 7, "pixel": 8, "quad": 9, "tetra": 10,
          "hexahedron": 12, "wedge": 13, "pyramid": 14, "line3": 21, "triangle6": 22, "quad8": 23,
          "tetra10": 24, "hexahedron20": 25, "wedge15": 26, "quad9": 28, "hexahedron27": 29,
          "quad6": 30, "wedge12": 31, "wedge18": 32, "hexahedron24": 33, "triangle7": 34,
          "line4": 35,
          **{f"VTK_LAGRANGE_{shape}": 68 + index for index, shape in enumerate(
              ("CURVE", "TRIANGLE", "QUADRILATERAL", "TETRAHEDRON", "HEXAHEDRON", "WEDGE"))}}


class Cells(NamedTuple):
    types: NDArray[np.uint8]
    offsets: NDArray[Any]
    connectivity: NDArray[Any]


def _type_number(given: Any) -> int:
    if isinstance(given, numbers.Integral) and 0 <= int(given) <= 255:
        return int(given)
    if isinstance(given, str) and given in _TYPES:
        return _TYPES[given]
    raise InputError(f"The cell type {given!r} is not known. Give VTK's number for it, with the "
                     f"points in VTK's order, or one of {', '.join(_TYPES)}.")


def _blocks(cells: Blocks) -> List[Tuple[int, NDArray[Any]]]:
    advice = ("Give cells as pairs of a type and a table with a row of point indices for each "
              "cell, as in [('triangle', [[0, 1, 2], [3, 4, 5]])].")
    try:
        blocks: Iterable[Any] = cells.items() if isinstance(cells, Mapping) else cells
        pairs = [(block.type, block.data) if hasattr(block, "type") else block for block in blocks]
        tables = [(kind, np.asarray(table)) for kind, table in pairs]
    except (TypeError, ValueError):
        raise InputError(f"The cells are not a list of blocks. {advice}") from None
    tables = [(kind, table) for kind, table in tables if table.size > 0]
    if not tables or any(table.ndim != 2 or table.dtype.kind not in "iu" for _, table in tables):
        raise InputError(f"There are no cells, or a block is not a table of integers. {advice}")
    return [(_type_number(kind), table) for kind, table in tables]


def flattened(cells: Blocks) -> Cells:
    """One block of 32- or 64-bit indices is not copied."""
    types, tables = zip(*_blocks(cells))
    narrow = len(tables) == 1 and tables[0].dtype == np.int32 and tables[0].size < 2**31
    index = np.int32 if narrow else np.int64
    parts = [layout.in_place(table, index).ravel() for table in tables]
    counts, widths = np.array([table.shape for table in tables], np.int64).T
    offsets = np.zeros(counts.sum() + 1, index)
    np.cumsum(np.repeat(widths, counts), out=offsets[1:])
    return Cells(np.repeat(np.array(types, np.uint8), counts), offsets,
                 parts[0] if len(parts) == 1 else np.concatenate(parts))


def in_blocks(cells: Cells) -> List[Tuple[str, NDArray[Any]]]:
    """A block for each type, of cells whose type says how many points they have."""
    blocks = []
    for name, number in _TYPES.items():
        chosen = np.flatnonzero(cells.types == number)
        if len(chosen) > 0:
            width = cells.offsets[chosen[0] + 1] - cells.offsets[chosen[0]]
            # meshio's wedge is the mirror image of VTK's.
            corners = np.array([0, 2, 1, 3, 5, 4]) if name == "wedge" else np.arange(width)
            blocks.append((name, cells.connectivity[cells.offsets[chosen, None] + corners]))
    return blocks


def joined(per_block: Any) -> Any:
    """meshio keeps cell data as a list, with an array for each block."""
    listed = isinstance(per_block, list) and len(per_block) > 0
    if not (listed and all(isinstance(each, np.ndarray) and each.ndim > 0 for each in per_block)):
        return per_block
    return per_block[0] if len(per_block) == 1 else np.ma.concatenate(per_block)  # type: ignore


def ghost_marks(ghosts: ArrayLike, cell_count: int) -> NDArray[Any]:
    """Booleans, or the bytes of vtkGhostType."""
    marks = np.ravel(joined(ghosts))
    if marks.shape != (cell_count,):
        raise InputError(f"ghosts needs one value for each of the {cell_count} cells.")
    if marks.dtype.kind not in "biu" and not (
            marks.dtype.kind == "f" and np.isin(marks, np.arange(256)).all()):
        raise InputError("ghosts must hold True and False, or the integers of vtkGhostType.")
    return layout.in_place(marks, bool if marks.dtype == bool else np.uint8)
