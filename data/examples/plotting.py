"""What the examples share: reading ParaView's results as NumPy arrays, and saving pictures.

Each example runs in pvpython with the plugin on PV_PLUGIN_PATH, and takes a folder for its output.
"""
import sys
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike, NDArray
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

Array = NDArray[np.float64]

DATA = Path(__file__).resolve().parents[1]


def fetch(proxy: Any) -> Any:
    proxy.UpdatePipeline()
    return proxy.GetClientSideObject().GetOutputDataObject(0)


def values(dataset: Any, name: str) -> Array:
    return np.array(vtk_to_numpy(dataset.GetPointData().GetArray(name)), dtype=float)


def coordinates(dataset: Any) -> Array:
    """The rows are x, y and z."""
    return np.transpose([dataset.GetPoint(i) for i in range(dataset.GetNumberOfPoints())])


def seed_at(x: float, y: float) -> Any:
    return simple.PolyPointSource(Points=[x, y, 0])


def rms(errors: ArrayLike) -> float:
    return float(np.sqrt(np.mean(np.square(errors))))


def output_path(name: str) -> Path:
    folder = Path(sys.argv[1] if len(sys.argv) > 1 else ".")
    folder.mkdir(parents=True, exist_ok=True)
    return folder / name


def save(figure: Figure, name: str) -> None:
    figure.savefig(output_path(name), dpi=90)
    print("Wrote", output_path(name))
