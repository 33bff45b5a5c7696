"""From NumPy arrays into ParaView's pipeline, and back."""
import sys
import warnings
from typing import Any, NamedTuple, Optional, Sequence, Tuple, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkRectilinearGrid

from siac.plugin import Error, find_plugin, require_one_process
from siac.update import updated_output


class Field(NamedTuple):
    """values[i, j, k] lies at x[i], y[j], z[k] on a grid; values[p] at x[p], y[p], z[p] elsewhere.

    A vector's components make a last axis of the values. A table has no coordinates.
    """

    coordinates: Tuple[NDArray[Any], ...]
    values: NDArray[Any]


def _modal_data(*arguments: Any) -> Any:
    try:
        from libsiac.layout import modal_data
    except ImportError:
        # This module was taken from its sources, and the plugin from PV_PLUGIN_PATH.
        sys.modules.pop("libsiac", None)
        sys.path.append(str(find_plugin().parents[1] / "python3/dist-packages"))
        from libsiac.layout import modal_data
    return modal_data(*arguments)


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
        Masked values become NaN.
    bounds: for each axis, (lower, upper) or all its element edges.
    basis, space: as the filter's properties or the command's flags name them.
        The degree follows from the shape.
    periodic: for all axes, or for each.
    """
    require_one_process("from_numpy")
    modal = _modal_data(coefficients, bounds, basis, space, periodic, vector, name)
    if modal.doubt:
        warnings.warn(modal.doubt, stacklevel=2)
    missing = 3 - len(modal.edges)

    grid = vtkRectilinearGrid()
    x, y, z = (numpy_to_vtk(each, deep=True) for each in modal.edges + [np.zeros(1)] * missing)
    grid.SetDimensions([each.GetNumberOfTuples() for each in (x, y, z)])
    grid.SetXCoordinates(x)
    grid.SetYCoordinates(y)
    grid.SetZCoordinates(z)
    _add_numbers(grid.GetCellData(), name, modal.tuples)
    description = grid.GetFieldData()
    for key, numbers in ("SIAC_Degree", modal.degrees), ("SIAC_Periodic", modal.periodic):
        _add_numbers(description, key, np.array(numbers + [0] * missing, dtype=np.int32))
    _add_text(description, "SIAC_Basis", modal.basis)
    _add_text(description, "SIAC_Space", modal.space)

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


def _table_values(table: Any, name: Optional[str]) -> NDArray[Any]:
    columns = {}
    for column in map(table.GetColumn, range(table.GetNumberOfColumns())):
        columns[column.GetName()] = np.array(
            vtk_to_numpy(column) if column.IsNumeric()
            else [column.GetValue(row) for row in range(column.GetNumberOfValues())])
    if name is None:
        records = np.empty(table.GetNumberOfRows(), [
            (title, values.dtype, values.shape[1:]) for title, values in columns.items()])
        for title, values in columns.items():
            records[title] = values
        return records
    if name not in columns:
        raise ValueError(f"Name one of the table's columns: {', '.join(map(repr, columns))}.")
    return columns[name]


def to_numpy(proxy: Any, name: Optional[str] = None, *, time: Optional[float] = None) -> Field:
    """Updates a filter, and copies one of its point arrays; the only one needs no name.

    On a grid, the coordinates are those of the axes that have several points. Of a table, the
    values are the named column, or else a structured array of all the columns.
    """
    require_one_process("to_numpy")
    dataset = updated_output(proxy, time)
    if dataset.IsA("vtkTable"):
        return Field((), _table_values(dataset, name))
    if not dataset.IsA("vtkDataSet"):
        advice = " Apply Merge Blocks first." if dataset.IsA("vtkCompositeDataSet") else ""
        raise Error(f"The output is a {dataset.GetClassName()}, not one dataset or table.{advice}")
    values = _point_array(dataset, name)
    axes = _grid_axes(dataset)
    if axes is None:
        points = np.array([dataset.GetPoint(index) for index in range(len(values))])
        return Field(tuple(points.T), values)
    present = tuple(axis for axis in axes if len(axis) > 1)
    values = values.reshape([len(axis) for axis in present[::-1]] + list(values.shape[1:]))
    order = list(range(len(present)))
    return Field(present, np.moveaxis(values, order, order[::-1]))
