"""Wall shear stress and drag on a cylinder, by ParaView's Gradient and by SIAC Probe.

After the folder for the picture, name any others that `cylinder/solve.py --exact` has written.
"""
import sys
from pathlib import Path
from typing import Dict, Tuple

import numpy as np
from matplotlib.figure import Figure
from paraview import simple

from plotting import DATA, Array, fetch, rms, save, values

VISCOSITY = 1 / 40
RADIUS = 0.5001  # just off the wall, which the elements' sides only approximate
ANGLES = (np.arange(720) + 0.5) * np.pi / 360  # from the back of the cylinder
NORMALS = np.column_stack([np.cos(ANGLES), np.sin(ANGLES), 0 * ANGLES])
wall = simple.PolyPointSource(Points=(RADIUS * NORMALS).ravel().tolist())


def on_wall(folder: Path) -> Dict[str, Tuple[Array, Array]]:
    """The shear stress and the pressure. At a wall at rest, the vorticity is the shear rate."""
    velocity, pressure = (simple.OpenDataFile(str(folder / name)) for name in ("u.pvd", "p.pvd"))
    velocity.UpdatePipeline()
    pressure.UpdatePipeline()
    gradient = simple.Gradient(Input=velocity, ScalarArray=["POINTS", "velocity"],
                               ComputeVorticity=1)
    # With its own tolerance, ParaView misses most of the points.
    stock = [simple.ResampleWithDataset(SourceDataArrays=source, DestinationMesh=wall,
                                        ComputeTolerance=0, Tolerance=1e-4)
             for source in (gradient, pressure)]
    ours = [simple.SIACProbe(Input=velocity, Destination=wall, ComputeVorticity=1),
            simple.SIACProbe(Input=pressure, Destination=wall)]
    assert all(values(fetch(probe), "vtkValidPointMask").all() for probe in stock + ours)
    return {label: (VISCOSITY * values(fetch(u), name)[:, 2], values(fetch(p), "pressure"))
            for label, (u, p), name in [("Gradient", stock, "Vorticity"),
                                        ("SIAC Probe", ours, "velocity_vorticity")]}


def drag(shear: Array, pressure: Array) -> float:
    return float(-2 * np.pi * RADIUS * np.mean(pressure * NORMALS[:, 0] + shear * NORMALS[:, 1]))


CYLINDER = DATA / "fenicsx" / "cylinder"
EXACT_SHEAR, EXACT_DRAG = -2 * VISCOSITY * NORMALS[:, 1] / RADIUS, 4 * np.pi * VISCOSITY
figure = Figure(figsize=(11, 3.4), layout="constrained")
left, right = figure.subplots(1, 2)
for number, folder in enumerate([CYLINDER / "exact", *map(Path, sys.argv[2:])]):
    for label, (shear, pressure) in on_wall(folder).items():
        print(f"Errors in {folder.name}, by {label}: "
              f"shear {rms(shear - EXACT_SHEAR) / rms(EXACT_SHEAR):.1e}, "
              f"drag {abs(drag(shear, pressure) / EXACT_DRAG - 1):.1e}")
        if number == 0:
            left.plot(np.degrees(ANGLES), shear - EXACT_SHEAR, linewidth=1)
for label, (shear, pressure) in on_wall(CYLINDER).items():
    # The flow is symmetric about the x axis and the mesh is not, so any asymmetry is error.
    print(f"At Reynolds number 40, by {label}: drag {drag(shear, pressure):.4f}, "
          f"asymmetry of the shear {rms(shear + shear[::-1]) / rms(shear):.1e}")
    right.plot(np.degrees(ANGLES), shear, linewidth=1)
left.set(title="Error of the shear stress in the exact flow", xlabel="degrees from the back")
right.set(title="Shear stress at Reynolds number 40", xlabel="degrees from the back")
right.legend(["Gradient", "SIAC Probe"])
save(figure, "wall-shear.png")
