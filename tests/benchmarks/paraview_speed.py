"""The whole filter inside ParaView, allocation included, against what users do today.

Run it in pvpython with the plugin on PV_PLUGIN_PATH. Each time is the least of several runs.
"""
import sys
import time
from pathlib import Path

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import (VTK_LAGRANGE_HEXAHEDRON, vtkCellArray,
                                           vtkLagrangeHexahedron, vtkUnstructuredGrid)

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "paraview"))
from fields import modal_image, project, uniform_edges  # noqa: E402
from support import add_array, as_source  # noqa: E402


def wave(x):
    return np.sin(6 * x + 1)


def nanoseconds_a_sample(work, elements, runs=6):
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return 1e9 * min(times) / (4 * elements + 1) ** 3


def modal_wave(elements):
    line = project(wave, uniform_edges((elements,)), 2)
    return np.einsum("ai,bj,ck->abcijk", line, line, line)


def modal_source(coefficients):
    image = modal_image({}, uniform_edges(coefficients.shape[:3]), 2)
    add_array(image.GetCellData(), "u", coefficients.reshape(-1, 27))
    return as_source(image)


def lagrange_source(elements):
    offsets = np.zeros((27, 3))
    for ijk in np.ndindex(3, 3, 3):
        offsets[vtkLagrangeHexahedron.PointIndexFromIJK(*ijk, (2, 2, 2))] = np.divide(ijk, 2)
    corners = np.indices((elements,) * 3).reshape(3, -1).T[:, ::-1]
    nodes = ((corners[:, None] + offsets) / elements).reshape(-1, 3)
    points, cells, grid = vtkPoints(), vtkCellArray(), vtkUnstructuredGrid()
    points.SetData(numpy_to_vtk(nodes, deep=True))
    cells.SetData(27, numpy_to_vtkIdTypeArray(np.arange(len(nodes)), deep=True))
    grid.SetPoints(points)
    grid.SetCells(VTK_LAGRANGE_HEXAHEDRON, cells)
    at_nodes = np.polynomial.legendre.legvander(2 * offsets - 1, 2)
    values = np.einsum("abcijk,ni,nj,nk->abcn", modal_wave(elements),
                       *at_nodes.swapaxes(0, 1)[::-1], optimize=True)
    add_array(grid.GetPointData(), "u", values.ravel())
    return as_source(grid)


def three_tensordots(coefficients):
    n = len(coefficients)
    matrix = np.random.default_rng(1).random((4 * n + 1, n, 3))
    along_x = np.tensordot(coefficients, matrix, ((2, 5), (1, 2)))
    along_y = np.tensordot(along_x, matrix, ((1, 3), (1, 2)))
    return np.tensordot(matrix, along_y, ((1, 2), (0, 1)))


def filter_time(source, elements, **settings):
    """From a new filter each time, so that no plan or recovered mesh is kept."""
    def work():
        siac = simple.SIACFilter(Input=source, **settings)
        siac.UpdatePipeline()
        simple.Delete(siac)
    return nanoseconds_a_sample(work, elements)


def main():
    coefficients = modal_wave(64)
    numpy_time = nanoseconds_a_sample(lambda: three_tensordots(coefficients), 64)
    print(f"64^3 elements, ns a sample. Three tensordots: {numpy_time:.1f}")
    for kind, source in (("modal", modal_source(coefficients)), ("cells", lagrange_source(64))):
        for method in ("SIAC", "Adaptive"):
            ours = filter_time(source, 64, Method=method)
            print(f"  {kind}, {method}: {ours:.2f}, {numpy_time / ours:.1f} times as fast")

    cells = lagrange_source(24)
    resample = simple.ResampleToImage(Input=cells, SamplingDimensions=[97] * 3)
    theirs = nanoseconds_a_sample(resample.UpdatePipeline, 24, runs=1)
    ours = filter_time(cells, 24)
    print(f"24^3 cells. Resample To Image: {theirs:.0f}; Adaptive: {ours:.1f}, "
          f"{theirs / ours:.0f} times as fast")


main()
