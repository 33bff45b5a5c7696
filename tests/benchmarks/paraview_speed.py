"""The whole filter inside ParaView, allocation included, against what users do today.

    PYTHONPATH=build/lib/python3/dist-packages pvpython paraview_speed.py

The contenders take turns, and each time is the least of several.
"""
import sys
import tempfile
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
import siac
from paraview import simple
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter

TESTS = Path(__file__).resolve().parents[1]
sys.path[:0] = [str(TESTS / "benchmarks"), str(TESTS / "paraview")]
from support import as_source  # noqa: E402
from waves import least_seconds, lobatto_cells, modal_grid, modes  # noqa: E402

METHODS = ("SIAC", "Adaptive")
NUMPY = "three tensordots"


def nanoseconds_a_sample(works, elements, runs=12):
    return {name: 1e9 * seconds / (4 * elements + 1) ** 3
            for name, seconds in least_seconds(works, runs).items()}


def three_tensordots(coefficients):
    n = len(coefficients)
    matrix = np.random.default_rng(1).random((4 * n + 1, n, coefficients.shape[-1]))
    along_x = np.tensordot(coefficients, matrix, ((2, 5), (1, 2)))
    along_y = np.tensordot(along_x, matrix, ((1, 3), (1, 2)))
    return np.tensordot(matrix, along_y, ((1, 2), (0, 1)))


def run_filter(source, method="Adaptive"):
    """A new filter each time, so that no plan or recovered mesh is kept."""
    proxy = siac.SIACFilter(Input=source, Method=method)
    proxy.UpdatePipeline()
    simple.Delete(proxy)


def next_step(proxy, new_points):
    """A series' step on one mesh. Points that are read anew must be checked anew."""
    source = proxy.Input
    grid = source.GetClientSideObject().GetOutputDataObject(0)
    (grid.GetPoints() if new_points else grid.GetPointData().GetArray("u")).Modified()
    source.SMProxy.MarkModified(source.SMProxy)
    before = proxy.GetClientSideObject().GetOutputDataObject(0).GetUpdateTime()
    proxy.UpdatePipeline()
    assert proxy.GetClientSideObject().GetOutputDataObject(0).GetUpdateTime() > before


def series_works(cells):
    kept = siac.SIACFilter(Input=cells)
    return {"next step, new points": partial(next_step, kept, True),
            "next step, same points": partial(next_step, kept, False)}


def delete_all():
    for proxy in reversed(list(simple.GetSources().values())):
        simple.Delete(proxy)


def compare_with_numpy():
    sources = {"modal": as_source(modal_grid(64)), "cells": as_source(lobatto_cells(64))}
    works = {NUMPY: partial(three_tensordots, modes(64))}
    for (kind, source), method in product(sources.items(), METHODS):
        works[f"{kind}, {method}"] = partial(run_filter, source, method)
    times = nanoseconds_a_sample({**works, **series_works(sources["cells"])}, 64)
    print("64^3 elements of degree 2, ns a sample:")
    for name, ours in times.items():
        print(f"  {name}: {ours:.2f}, {times[NUMPY] / ours:.1f} times as fast as NumPy")
    delete_all()


def compare_spectral_elements(elements=24):
    print(f"{elements}^3 cells with Lobatto nodes, Adaptive, ns a node:")
    for degree in range(4, 8):
        cells = as_source(lobatto_cells(elements, degree))
        works = {NUMPY: partial(three_tensordots, modes(elements, degree)),
                 "new filter": partial(run_filter, cells), **series_works(cells)}
        times = least_seconds(works, runs=4)
        print(f"  degree {degree}: " + "; ".join(
            f"{name} {1e9 * seconds / (elements * (degree + 1)) ** 3:.1f}"
            for name, seconds in times.items()))
        delete_all()


def time_from_file():
    """ParaView finds the ranges last, which shows that the filter did not have it do so."""
    readers = []

    def read():
        readers.append(simple.XMLUnstructuredGridReader(FileName=[writer.GetFileName()]))
        readers[-1].UpdatePipeline()

    steps = {"reading": read,
             "Adaptive": lambda: run_filter(readers[-1], "Adaptive"),
             "SIAC": lambda: run_filter(readers[-1], "SIAC"),
             "ParaView's ranges": lambda: readers[-1].GetDataInformation().GetNumberOfCells(),
             "freeing": lambda: simple.Delete(readers.pop())}
    with tempfile.TemporaryDirectory() as folder:
        writer = vtkXMLUnstructuredGridWriter()
        writer.SetInputData(lobatto_cells(64))
        writer.SetFileName(f"{folder}/cells.vtu")
        writer.SetCompressorTypeToNone()
        writer.SetEncodeAppendedData(False)
        writer.Write()
        size = Path(writer.GetFileName()).stat().st_size
        print(f"64^3 cells of degree 2 from a raw .vtu of {size / 1e6:.0f} MB, ns a sample:")
        for name, ours in nanoseconds_a_sample(steps, 64, runs=3).items():
            print(f"  {name}: {ours:.2f}")


def compare_with_resampling():
    cells = as_source(lobatto_cells(24))
    resample = simple.ResampleToImage(Input=cells, SamplingDimensions=[97] * 3)
    theirs = nanoseconds_a_sample({"": resample.UpdatePipeline}, 24, runs=1)[""]
    ours = nanoseconds_a_sample({"": partial(run_filter, cells)}, 24)[""]
    print(f"24^3 cells. Resample To Image: {theirs:.0f}; Adaptive: {ours:.1f}, "
          f"{theirs / ours:.0f} times as fast")


if "openblas" not in Path("/proc/self/maps").read_text():
    sys.exit("NumPy is not on OpenBLAS, which would flatter the filter. Install libopenblas0.")
compare_with_numpy()
compare_spectral_elements()
time_from_file()
compare_with_resampling()
