"""Paths, and moving data between NumPy and ParaView's pipeline."""
import os
from pathlib import Path

import numpy as np
import pytest
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT / "data"
BUILD = Path(os.environ.get("SIAC_BUILD", ROOT / "build"))
PLUGIN = BUILD / "lib" / "SIAC" / "SIAC.so"


def external_sample(name):
    """The path of a file that is not ours to ship; skips the test without SIAC_SAMPLES."""
    if not os.environ.get("SIAC_SAMPLES"):
        pytest.skip("SIAC_SAMPLES is not set")
    return str(Path(os.environ["SIAC_SAMPLES"]) / name)


def as_source(dataset):
    """A pipeline source that yields the VTK dataset."""
    source = simple.PVTrivialProducer()
    source.GetClientSideObject().SetOutput(dataset)
    if hasattr(dataset, "GetExtent"):
        source.WholeExtent = dataset.GetExtent()
    return source


def output_of(proxy, time=None):
    """Updates the proxy and returns its VTK output."""
    proxy.UpdatePipeline(time)
    return proxy.GetClientSideObject().GetOutputDataObject(0)


def add_array(attributes, name, values):
    array = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
    array.SetName(name)
    attributes.AddArray(array)


def point_array(dataset, name):
    return vtk_to_numpy(dataset.GetPointData().GetArray(name)).copy()


def points_of(dataset):
    return np.array([dataset.GetPoint(i) for i in range(dataset.GetNumberOfPoints())])


def rms(values):
    return float(np.sqrt(np.mean(np.square(values))))
