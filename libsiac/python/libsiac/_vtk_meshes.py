"""The mesh of the samples: an image, a rectilinear grid, or cells."""
import ctypes
import math
from typing import Any, List, Sequence

import numpy as np
from numpy.typing import NDArray
from vtkmodules import vtkCommonCore as core
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy

from libsiac._dataset import copy_from
from libsiac._library import c
from libsiac._messages import InputError, OutOfMemory
from libsiac._vtk_request import Request
from libsiac._vtk_session import Session, Span, part, require_memory

# The library's wedges are left-handed, as VTK's were before its version 9.7.
_WEDGES_ARE_RIGHT_HANDED = (core.vtkVersion.GetVTKMajorVersion(),
                            core.vtkVersion.GetVTKMinorVersion()) >= (9, 7)


def allocate(array: Any, tuples: int, components: int = 1, name: str = "") -> NDArray[Any]:
    """Sizes a VTK array, and returns a view of it."""
    if name:
        array.SetName(name)
    array.SetNumberOfComponents(components)
    array.SetNumberOfTuples(tuples)
    if array.GetNumberOfTuples() != tuples:
        raise OutOfMemory("The output does not fit in memory. Lower `samples_per_element`.")
    return np.asarray(vtk_to_numpy(array))


def points_of(dataset: Any) -> NDArray[np.float64]:
    if dataset.GetNumberOfPoints() == 0:
        return np.empty((0, 3))
    if dataset.IsA("vtkPointSet"):
        return np.ascontiguousarray(vtk_to_numpy(dataset.GetPoints().GetData()), np.float64)
    if dataset.IsA("vtkRectilinearGrid"):
        axes = dataset.GetZCoordinates(), dataset.GetYCoordinates(), dataset.GetXCoordinates()
        return _lattice([vtk_to_numpy(axis) for axis in axes])
    extent, matrix = dataset.GetExtent(), dataset.GetIndexToPhysicalMatrix()
    affine = np.array([[matrix.GetElement(i, j) for j in range(4)] for i in range(3)])
    indices = _lattice([np.arange(extent[low], extent[low + 1] + 1) for low in (4, 2, 0)])
    return np.ascontiguousarray(indices @ affine[:, :3].T + affine[:, 3])


def _lattice(zyx: Sequence[NDArray[Any]]) -> NDArray[np.float64]:
    coordinates = np.meshgrid(*zyx, indexing="ij", copy=False)
    return np.asarray(np.stack(coordinates[::-1], -1), np.float64).reshape(-1, 3)


class _CellArrays:
    def __init__(self, points: int, cells: int, length: int) -> None:
        require_memory(24.0 * points + 9.0 * cells + 8.0 * length, f"An output of {cells} cells",
                       "Lower `samples_per_element` for linear cells, or view a slice with "
                       "`probing`")
        self._arrays = (core.vtkDoubleArray(), core.vtkTypeInt64Array(), core.vtkTypeInt64Array(),
                        core.vtkUnsignedCharArray())
        self.points, self.offsets, self.connectivity, self.types = map(
            allocate, self._arrays, (points, cells + 1, length, cells), (3, 1, 1, 1))

    def as_grid(self) -> Any:
        grid, points, cells = model.vtkUnstructuredGrid(), core.vtkPoints(), model.vtkCellArray()
        points.SetData(self._arrays[0])
        cells.SetData(*self._arrays[1:3])
        grid.SetPoints(points)
        grid.SetCells(self._arrays[3], cells)
        return grid


def divided_elements(session: Session, parts: int, span: Span) -> Any:
    counts = (ctypes.c_int64 * 3)()
    session.run(part(span, 0, 2), c.siac_dataset_count_cells, parts, counts)
    cells = _CellArrays(*counts)
    arrays = cells.points, cells.offsets, cells.connectivity, cells.types
    session.run(part(span, 1, 2), c.siac_dataset_write_cells, parts,
                *(array.ctypes.data for array in arrays))
    if _WEDGES_ARE_RIGHT_HANDED:
        first = cells.offsets[:-1][cells.types == model.VTK_WEDGE, None]
        cells.connectivity[first + [1, 2, 4, 5]] = cells.connectivity[first + [2, 1, 5, 4]]
    return cells.as_grid()


def crop(session: Session, grid: Any, extent: Sequence[int]) -> Any:
    """Cuts a sample_grid down to the extent, and returns the siac_box of the samples left."""
    if grid.IsA("vtkRectilinearGrid"):
        for letter, first, last in zip("XYZ", extent[::2], extent[1::2]):
            kept = vtk_to_numpy(getattr(grid, f"Get{letter}Coordinates")())[first:last + 1]
            getattr(grid, f"Set{letter}Coordinates")(numpy_to_vtk(kept, deep=True))
    grid.SetExtent(extent)
    axes = session.grid()[1].axes
    return (ctypes.c_int64 * 6)(*(extent[2 * axis] for axis in axes),
                                *(extent[2 * axis + 1] - extent[2 * axis] + 1 for axis in axes))


def as_cells(structured: Any) -> Any:
    counts = [last + 1 for last in structured.GetExtent()[1::2]]
    strides = [math.prod(counts[:axis]) for axis in range(3) if counts[axis] > 1]
    total, corners = math.prod(max(count - 1, 1) for count in counts), 2**len(strides)
    cells = _CellArrays(math.prod(counts), total, total * corners)
    cells.points[:] = points_of(structured)
    cells.types[:] = (model.VTK_LINE, model.VTK_QUAD, model.VTK_HEXAHEDRON)[len(strides) - 1]
    cells.offsets[:] = corners * np.arange(total + 1, dtype=np.int64)
    first = np.arange(math.prod(counts), dtype=np.int64).reshape([n for n in counts[::-1] if n > 1])
    first = first[(slice(-1),) * len(strides)].reshape(-1, 1)
    steps = [sum(bit * stride for bit, stride in zip(((k ^ k >> 1) & 1, k >> 1 & 1, k >> 2),
                                                     strides)) for k in range(corners)]
    np.add(first, steps, out=cells.connectivity.reshape(total, corners))
    return cells.as_grid()


def sample_grid(session: Session, request: Request) -> Any:
    """The image or the rectilinear grid of a mesh that is not general, without arrays."""
    (grid, frame), parts = session.grid(), session.choose_samples(request)
    extent, points = [0] * 6, 1.0
    for axis in range(grid.dimension):
        last = extent[2 * frame.axes[axis] + 1] = grid.elements[axis] * parts
        points *= last + 1
        if last >= core.VTK_INT_MAX or points > 1e18:
            raise InputError(f"The output would have {points:g} points or more, beyond any memory. "
                             "Lower `samples_per_element`.")
    direction = np.reshape(frame.direction[:], (3, 3))
    if request.output_grid != "Rectilinear" and not any(grid.edges):
        output, origin, spacing = model.vtkImageData(), frame.plane[:], [1.0] * 3
        for axis, along in enumerate(frame.axes[:grid.dimension]):
            origin[along] = grid.lower[axis]
            spacing[along] = (grid.upper[axis] - grid.lower[axis]) / extent[2 * along + 1]
        output.SetOrigin(*(direction @ origin))
        output.SetSpacing(spacing)
        output.SetDirectionMatrix(frame.direction[:])
    elif np.array_equal(direction, np.eye(3)):
        output = model.vtkRectilinearGrid()
        require_memory(32.0 * sum(extent), f"An output of {points:.0f} points",
                       "Lower `samples_per_element`")
        coordinates: List[Any] = [np.array([plane]) for plane in frame.plane]
        for axis, along in enumerate(frame.axes[:grid.dimension]):
            count = grid.elements[axis] + 1
            edges = (copy_from(grid.edges[axis], count, np.float64) if grid.edges[axis]
                     else np.linspace(grid.lower[axis], grid.upper[axis], count))
            coordinates[along] = np.interp(np.arange(extent[2 * along + 1] + 1) / parts,
                                           np.arange(count), edges)
        for letter, values in zip("XYZ", coordinates):
            getattr(output, f"Set{letter}Coordinates")(numpy_to_vtk(values, deep=True))
    else:
        raise InputError("A mesh with elements of several sizes must lie along x, y and z, as must "
                         "any that is to give a rectilinear grid. Turn it back with Transform "
                         "first.")
    output.SetExtent(extent)
    return output
