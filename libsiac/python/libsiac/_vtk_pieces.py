"""VTK's datasets as the library's pieces and arrays, read in place wherever their types allow."""
from typing import Any, Iterator, List, Sequence, Tuple

import numpy as np
from numpy.typing import NDArray
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import VTK_DOUBLE, VTK_FLOAT, vtkDoubleArray

from libsiac import _structs
from libsiac._dataset import type_of
from libsiac._library import defaults
from libsiac._messages import InputError

Memory = List[NDArray[Any]]  # what a struct points to
_STRUCTURED = "vtkImageData", "vtkRectilinearGrid", "vtkStructuredGrid"


def leaves_of(data: Any) -> Iterator[Any]:
    if not data.IsA("vtkCompositeDataSet"):
        yield data
        return
    blocks = data.NewIterator()
    blocks.InitTraversal()
    while not blocks.IsDoneWithTraversal():
        yield blocks.GetCurrentDataObject()
        blocks.GoToNextItem()


def is_structured(piece: Any) -> bool:
    return any(map(piece.IsA, _STRUCTURED))


def _refuse_refinement(data: Any) -> None:
    if data.IsA("vtkHyperTreeGrid") or (hasattr(data, "GetNumberOfLevels")
                                        and data.GetNumberOfLevels() > 1):
        raise InputError("The mesh is adaptively refined (AMR). Run the solver on a uniform mesh, "
                         "or extract a box of elements of one level.")


def pieces_of(data: Any) -> List[Any]:
    """The datasets that have cells."""
    if not hasattr(data, "GetDataObjectType"):
        raise InputError(f"The input is a {type(data).__name__}. Give a dataset of VTK or PyVista.")
    _refuse_refinement(data)
    pieces = []
    for leaf in leaves_of(data):
        _refuse_refinement(leaf)
        if leaf.GetClassName() == "vtkDataObject" or (leaf.IsA("vtkDataSet")
                                                      and leaf.GetNumberOfPoints() == 0):
            continue
        if leaf.IsA("vtkTable"):
            raise InputError("The input is a table, which has no mesh. Choose the DG data "
                             "themselves as the input.")
        if not any(map(leaf.IsA, (*_STRUCTURED, "vtkUnstructuredGrid", "vtkPolyData"))):
            raise InputError(f"The input holds a {leaf.GetClassName()}, which cannot be read as DG "
                             "data. Give an image, or a rectilinear, structured or unstructured "
                             "grid; `merging blocks` makes the last.")
        if leaf.GetNumberOfCells() > 0:
            pieces.append(leaf)
    if not pieces:
        raise InputError("The input is empty: it has no cells. Look for the reader's own error. If "
                         "that is 'Error parsing XML' and the file has AppendedData, the cause is "
                         "a fault of ParaView before 5.12.1 with a newer libexpat: write the data "
                         "inline.")
    return pieces


def _damaged(what: str) -> InputError:
    return InputError(f"{what}. The file is damaged: write it again.")


def _keep(memory: Memory, array: Any, dtype: Any = None) -> int:
    memory.append(np.ascontiguousarray(array, dtype))
    return int(memory[-1].ctypes.data)


def numbers(array: Any) -> NDArray[Any]:
    """A VTK array's values, as floats or doubles."""
    if array.GetDataType() not in (VTK_FLOAT, VTK_DOUBLE):
        given, array = array, vtkDoubleArray()
        array.DeepCopy(given)
    return np.ascontiguousarray(vtk_to_numpy(array))


def _ghosts(piece: Any) -> Iterator[Tuple[int, NDArray[Any], int]]:
    """Each centring that has marks, the marks, and how many there should be."""
    for centring, (arrays, count) in enumerate([(piece.GetPointData(), piece.GetNumberOfPoints()),
                                                (piece.GetCellData(), piece.GetNumberOfCells())]):
        if (marks := arrays.GetArray("vtkGhostType")) is not None:
            yield centring, vtk_to_numpy(marks), count


def block_of(piece: Any, memory: Memory) -> _structs.siac_block:
    block, extent = defaults(_structs.siac_block), piece.GetExtent()
    block.first[:] = extent[::2]
    block.counts[:] = [max(last - first + 1, 0) for first, last in zip(extent[::2], extent[1::2])]
    if piece.IsA("vtkImageData"):
        block.origin[:], block.spacing[:] = piece.GetOrigin(), piece.GetSpacing()
        block.direction[:] = [piece.GetDirectionMatrix().GetElement(*divmod(entry, 3))
                              for entry in range(9)]
    elif piece.IsA("vtkRectilinearGrid"):
        given = piece.GetXCoordinates(), piece.GetYCoordinates(), piece.GetZCoordinates()
        axes = [np.empty(0, np.float32) if each is None else numbers(each) for each in given]
        dtype = np.result_type(*axes)
        block.type = type_of(dtype)
        for axis, values in enumerate(axes):
            if block.counts[axis] > max(len(values), 1):
                raise _damaged("The rectilinear grid has fewer coordinates than points along an "
                               "axis")
            block.coordinates[axis] = _keep(memory, values, dtype) if len(values) else None
    else:
        points = numbers(piece.GetPoints().GetData())
        if len(points) != block.counts[0] * block.counts[1] * block.counts[2]:
            raise _damaged("The structured grid's points do not match its extent")
        block.points, block.type = _keep(memory, points), type_of(points.dtype)
    for centring, marks, count in _ghosts(piece):
        if marks.size >= count:  # A flat copy of a neighbour's face may keep other cells' marks.
            block.ghosts[centring] = _keep(memory, marks, np.uint8)
    return block


def _polygonal_cells(surface: Any) -> Tuple[Any, NDArray[Any]]:
    """The four lists of polygonal data as one, and the cells' types."""
    joined, types = model.vtkCellArray(), []
    for cells, kind in [(surface.GetVerts(), model.VTK_POLY_VERTEX),
                        (surface.GetLines(), model.VTK_POLY_LINE),
                        (surface.GetPolys(), model.VTK_POLYGON),
                        (surface.GetStrips(), model.VTK_TRIANGLE_STRIP)]:
        if not cells.IsValid():
            raise _damaged("The polygonal data's offsets do not match their connectivity")
        joined.Append(cells)
        corners = np.diff(vtk_to_numpy(cells.GetOffsetsArray())) * (kind == model.VTK_POLYGON)
        types.append(np.select([corners == 3, corners == 4], [model.VTK_TRIANGLE, model.VTK_QUAD],
                               kind))
    return joined, np.concatenate(types)


def _cell_types(grid: Any) -> Any:
    """From VTK 9.6, the older getter fails for a grid of one type. Snapshots vary, so ask."""
    has_getter = "GetCellTypes(self) ->" in grid.GetCellTypes.__doc__
    return grid.GetCellTypes() if has_getter else grid.GetCellTypesArray()


def cells_of(piece: Any, memory: Memory) -> _structs.siac_cells:
    if piece.IsA("vtkPolyData"):
        lists, types = _polygonal_cells(piece)
    else:
        lists, types = piece.GetCells(), vtk_to_numpy(_cell_types(piece))
    points = numbers(piece.GetPoints().GetData())
    offsets, connectivity = map(vtk_to_numpy,
                                (lists.GetOffsetsArray(), lists.GetConnectivityArray()))
    index = np.dtype(np.int32 if offsets.dtype == connectivity.dtype == np.int32 else np.int64)
    cells = defaults(_structs.siac_cells)
    cells.point_count, cells.point_type = len(points), type_of(points.dtype)
    cells.cell_count, cells.connectivity_count = max(len(offsets) - 1, 0), len(connectivity)
    cells.index_size, cells.points = index.itemsize, _keep(memory, points)
    cells.offsets = _keep(memory, offsets, index)
    cells.connectivity = _keep(memory, connectivity, index)
    cells.types = _keep(memory, types, np.uint8)
    matching = types.size == cells.cell_count
    for centring, marks, count in _ghosts(piece):
        cells.ghosts[centring] = _keep(memory, marks, np.uint8)
        matching = matching and marks.size == count
    if not matching:
        raise _damaged("The cells' types or the ghost marks do not match the mesh in number")
    return cells


def arrays_of(piece: Any, wanted: Sequence[str], memory: Memory) -> Iterator[_structs.siac_array]:
    """Every array, but with its values only if it may be chosen."""
    for centring, arrays in enumerate([piece.GetPointData(), piece.GetCellData()]):
        special = [each.GetName() for each in (arrays.GetNormals(), arrays.GetTCoords())
                   if each is not None]
        for given in map(arrays.GetArray, range(arrays.GetNumberOfArrays())):
            name = None if given is None else given.GetName()
            if not isinstance(name, str) or not name:
                continue
            array = defaults(_structs.siac_array, None, None, given.GetNumberOfTuples(),
                             given.GetNumberOfComponents())
            array.name, array.centring = name.encode(), centring
            array.auxiliary = (name in special or name.startswith("vtk")
                               or given.GetDataType() not in (VTK_FLOAT, VTK_DOUBLE))
            if name.startswith(tuple(wanted)) if wanted else not array.auxiliary:
                values = numbers(given)
                array.data, array.type = _keep(memory, values), type_of(values.dtype)
            yield array


def field_arrays(fields: Any) -> Iterator[Tuple[str, Any]]:
    for index in range(0 if fields is None else fields.GetNumberOfArrays()):
        array = fields.GetAbstractArray(index)
        if isinstance(array.GetName(), str):
            yield array.GetName(), array


def metadata_of(fields: Any) -> Iterator[Tuple[bytes, bytes]]:
    """The SIAC_ entries of field data. Names may be stored letter by letter."""
    for name, array in field_arrays(fields):
        if not name.startswith("SIAC_") or array.GetNumberOfValues() == 0:
            continue
        if array.IsA("vtkCharArray") and vtk_to_numpy(array).flat[0] >= ord("0"):
            yield name.encode(), vtk_to_numpy(array).tobytes()
        elif array.IsNumeric():
            yield name.encode(), b" ".join(b"%.17g" % each for each in numbers(array).flat)
        else:
            texts = (array.GetVariantValue(i).ToString() for i in range(array.GetNumberOfValues()))
            yield name.encode(), b" ".join(each if isinstance(each, bytes) else each.encode()
                                           for each in texts)
