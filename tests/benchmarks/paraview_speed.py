"""The whole filter inside ParaView, allocation included, against what users do today.

Run it in pvpython with the plugin on PV_PLUGIN_PATH. The contenders take turns, and each time
is the least of several.
"""
import sys
import tempfile
import time
from functools import partial
from itertools import product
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

METHODS = ("SIAC", "Adaptive")


def wave(x):
    return np.sin(6 * x + 1)


def nanoseconds_a_sample(works, elements, runs=12):
    least = dict.fromkeys(works, np.inf)
    for _ in range(runs):
        for name, work in works.items():
            start = time.perf_counter()
            work()
            least[name] = min(least[name], time.perf_counter() - start)
    return {name: 1e9 * seconds / (4 * elements + 1) ** 3 for name, seconds in least.items()}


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


def run_filter(source, method):
    """A new filter each time, so that no plan or recovered mesh is kept."""
    siac = simple.SIACFilter(Input=source, Method=method)
    siac.UpdatePipeline()
    simple.Delete(siac)


def compare_with_numpy():
    coefficients = modal_wave(64)
    sources = {"modal": modal_source(coefficients), "cells": lagrange_source(64)}
    works = {"three tensordots": partial(three_tensordots, coefficients)}
    for (kind, source), method in product(sources.items(), METHODS):
        works[f"{kind}, {method}"] = partial(run_filter, source, method)
    times = nanoseconds_a_sample(works, 64)
    print("64^3 elements, ns a sample:")
    for name, ours in times.items():
        print(f"  {name}: {ours:.2f}, {times['three tensordots'] / ours:.1f} times as fast")


def time_from_file():
    """ParaView finds the ranges of a source's arrays once, for any filter that lists them."""
    readers = []

    def read():
        readers.append(simple.XMLUnstructuredGridReader(FileName=[path]))
        readers[-1].UpdatePipeline()

    steps = {"reading": read,
             "ParaView's summary": lambda: readers[-1].GetDataInformation().GetNumberOfCells(),
             "SIAC": lambda: run_filter(readers[-1], "SIAC"),
             "Adaptive": lambda: run_filter(readers[-1], "Adaptive"),
             "freeing": lambda: simple.Delete(readers.pop())}
    with tempfile.TemporaryDirectory() as folder:
        path = f"{folder}/cells.vtu"
        simple.SaveData(path, lagrange_source(64), DataMode="Appended", CompressorType="None")
        print(f"The same cells from a .vtu of {Path(path).stat().st_size / 1e6:.0f} MB:")
        for name, ours in nanoseconds_a_sample(steps, 64, runs=6).items():
            print(f"  {name}: {ours:.2f}")


def compare_with_resampling():
    cells = lagrange_source(24)
    resample = simple.ResampleToImage(Input=cells, SamplingDimensions=[97] * 3)
    theirs = nanoseconds_a_sample({"": resample.UpdatePipeline}, 24, runs=1)[""]
    ours = nanoseconds_a_sample({"": partial(run_filter, cells, "Adaptive")}, 24)[""]
    print(f"24^3 cells. Resample To Image: {theirs:.0f}; Adaptive: {ours:.1f}, "
          f"{theirs / ours:.0f} times as fast")


if "openblas" not in Path("/proc/self/maps").read_text():
    sys.exit("NumPy is not on OpenBLAS, which would flatter the filter. Install libopenblas0.")
compare_with_numpy()
time_from_file()
compare_with_resampling()
