"""From NumPy arrays into ParaView's pipeline, and back."""
from typing import Any, NamedTuple, Optional, Sequence, Tuple, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkRectilinearGrid

from siac.layout import element_edges, element_tuples
from siac.plugin import Error, require_one_process


class Field(NamedTuple):
    """values[i, j, k] lies at x[i], y[j], z[k] on a grid; values[p] at x[p], y[p], z[p] elsewhere.

    A vector's components make a last axis of the values.
    """

    coordinates: Tuple[NDArray[Any], ...]
    values: NDArray[Any]


def _add_numbers(attributes: Any, name: str, numbers: NDArray[Any]) -> None:
    array = numpy_to_vtk(numbers, deep=True)
    array.SetName(name)
    attributes.AddArray(array)


def _add_text(attributes: Any, name: str, text: str) -> None:
    array = vtkStringArray()
    array.SetName(name)
    array.InsertNextValue(text)
    attributes.AddArray(array)


def from_numpy(coefficients: ArrayLike, bounds: Sequence[Any], *, basis: str = "Legendre",
               space: str = "Tensor", periodic: Union[bool, Sequence[bool]] = False,
               vector: bool = False, name: str = "u") -> Any:
    """A pipeline source that holds a copy of DG coefficients, for the SIAC filters to take.

    coefficients: indexed by element along x[, y[, z]]; then by component, if `vector`; then by
        mode, either with an index for each axis or with one index that runs through the space.
    bounds: for each axis, (lower, upper) or all its element edges.
    basis, space: as the filter's properties name them. The degree follows from the shape.
    periodic: for all axes, or for each.
    """
    require_one_process("from_numpy")
    array = np.asarray(coefficients)
    edges = element_edges(bounds, array.shape)
    tuples, degrees = element_tuples(array, len(edges), space, vector)
    if np.ndim(periodic) > 0 and np.shape(periodic) != (len(edges),):
        raise ValueError(f"periodic needs one value, or one for each of the {len(edges)} axes.")
    missing = 3 - len(edges)

    grid = vtkRectilinearGrid()
    x, y, z = (numpy_to_vtk(each, deep=True) for each in edges + [np.zeros(1)] * missing)
    grid.SetDimensions([each.GetNumberOfTuples() for each in (x, y, z)])
    grid.SetXCoordinates(x)
    grid.SetYCoordinates(y)
    grid.SetZCoordinates(z)
    _add_numbers(grid.GetCellData(), name, tuples)
    description = grid.GetFieldData()
    _add_numbers(description, "SIAC_Degree", np.array(degrees + [0] * missing, dtype=np.int32))
    wraps = list(np.broadcast_to(periodic, len(edges))) + [False] * missing
    _add_numbers(description, "SIAC_Periodic", np.array(wraps, dtype=np.int32))
    _add_text(description, "SIAC_Basis", basis)
    _add_text(description, "SIAC_Space", space)

    source = simple.PVTrivialProducer()
    source.GetClientSideObject().SetOutput(grid)
    source.WholeExtent = grid.GetExtent()
    return source


def _grid_axes(dataset: Any) -> Optional[Sequence[NDArray[Any]]]:
    """The coordinates along x, y and z, if the points are their product."""
    if dataset.IsA("vtkRectilinearGrid"):
        arrays = dataset.GetXCoordinates(), dataset.GetYCoordinates(), dataset.GetZCoordinates()
        return [vtk_to_numpy(array).copy() for array in arrays]
    if dataset.IsA("vtkImageData") and dataset.GetDirectionMatrix().IsIdentity():
        extent = dataset.GetExtent()
        return [origin + spacing * np.arange(first, last + 1) for origin, spacing, first, last
                in zip(dataset.GetOrigin(), dataset.GetSpacing(), extent[::2], extent[1::2])]
    return None


def _point_array(dataset: Any, name: Optional[str]) -> NDArray[Any]:
    data = dataset.GetPointData()
    names = [data.GetArrayName(index) for index in range(data.GetNumberOfArrays())]
    choices = [each for each in names if not each.startswith("vtk")]
    if name is None and len(choices) == 1:
        name = choices[0]
    if name not in names:
        raise ValueError(f"Name one of the output's point arrays: {', '.join(map(repr, names))}.")
    return np.array(vtk_to_numpy(data.GetArray(name)))


def to_numpy(proxy: Any, name: Optional[str] = None, *, time: Optional[float] = None) -> Field:
    """Updates a filter, and copies one of its point arrays; the only one needs no name.

    On a grid, the coordinates are those of the axes that have several points.
    """
    require_one_process("to_numpy")
    proxy.UpdatePipeline(time)
    algorithm = proxy.GetClientSideObject()
    dataset = algorithm.GetOutputDataObject(0)
    if not dataset.IsA("vtkDataSet"):
        raise Error(f"The output is a {dataset.GetClassName()}. Apply Merge Blocks first.")
    if algorithm.GetErrorCode() or dataset.GetNumberOfPoints() == 0:
        raise Error(f"{proxy.GetXMLLabel()} gave no result. See ParaView's message above.")
    values = _point_array(dataset, name)
    axes = _grid_axes(dataset)
    if axes is None:
        points = np.array([dataset.GetPoint(index) for index in range(len(values))])
        return Field(tuple(points.T), values)
    present = tuple(axis for axis in axes if len(axis) > 1)
    values = values.reshape([len(axis) for axis in present[::-1]] + list(values.shape[1:]))
    order = list(range(len(present)))
    return Field(present, np.moveaxis(values, order, order[::-1]))
