"""Filters with the unzipped plugin: pvpython use_zip.py FOLDER/SIACPython.py."""
import inspect
import sys
from pathlib import Path

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import VTK_QUADRATIC_TRIANGLE, vtkUnstructuredGrid


def wave(points):
    return np.sin(2 * points[:, 0] + 3 * points[:, 1])


def triangles(count):
    """The wave at the nodes of quadratic triangles."""
    lower = np.array([[0, 0], [2, 0], [0, 2], [1, 0], [1, 1], [0, 1]]) / 2
    points = np.array([[*(np.array(corner) + node) / count, 0]
                       for corner in np.ndindex(count, count) for node in (*lower, *(1 - lower))])
    grid = vtkUnstructuredGrid()
    grid.SetPoints(vtkPoints())
    grid.GetPoints().SetData(numpy_to_vtk(points, deep=True))
    for first in range(0, len(points), 6):
        grid.InsertNextCell(VTK_QUADRATIC_TRIANGLE, 6, list(range(first, first + 6)))
    values = numpy_to_vtk(wave(points), deep=True)
    values.SetName("u")
    grid.GetPointData().SetScalars(values)
    return grid


plugin = Path(sys.argv[1]).resolve()
inspect.getargspec = inspect.getfullargspec  # ParaView 5.11 calls what Python 3.11 removed
simple.LoadPlugin(str(plugin), ns=vars(simple))
assert Path(sys.modules["libsiac"].__file__).parent == plugin.parent / "libsiac"

example = simple.SIACFilter(Input=simple.OpenDataFile(str(plugin.parent / "example.vtu")))
example.UpdatePipeline()
image = example.GetClientSideObject().GetOutputDataObject(0)
x, y, _ = np.transpose([image.GetPoint(index) for index in range(image.GetNumberOfPoints())])
gaps = vtk_to_numpy(image.GetPointData().GetArray("u")) - np.sin(5 * x + 0.3) * np.cos(4 * y - 0.2)
assert np.sqrt(np.mean(gaps**2)) < 1e-5  # Unfiltered, it is 7e-5.

source = simple.TrivialProducer()
source.GetClientSideObject().SetOutput(triangles(16))
smooth = simple.SIACFilter(Input=source, OutputGrid="Unstructured")
smooth.UpdatePipeline()
result = smooth.GetClientSideObject().GetOutputDataObject(0)
error = np.abs(vtk_to_numpy(result.GetPointData().GetArray("u"))
               - wave(vtk_to_numpy(result.GetPoints().GetData()))).max()
# Above rounding, since the wave is no polynomial, and of the size of its interpolation error.
assert 1e-9 < error < 5e-4, error
print(f"The zip works, in {simple.GetParaViewSourceVersion()}: the error is {error:.2e}.")
