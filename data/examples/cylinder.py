"""Vorticity and streamlines round a cylinder, by ParaView's filters and by ours."""
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

from plotting import DATA, coordinates, fetch, rms, save, values

SEEDS = [*([-1.5, y, 0] for y in np.linspace(-1.3, 1.3, 14)),
         *([1.2, side * y, 0] for y in (0.06, 0.14, 0.22) for side in (-1, 1))]
LEVELS = np.linspace(-3.1, 3.1, 32)


def draw(axes: Any, title: str, field: Any, name: str, tracer: Any) -> Any:
    mesh = fetch(simple.Triangulate(Input=simple.ExtractSurface(Input=field,
                                                                NonlinearSubdivisionLevel=2)))
    x, y, _ = coordinates(mesh)
    triangles = vtk_to_numpy(mesh.GetPolys().GetConnectivityArray()).reshape(-1, 3)
    bands = axes.tricontourf(x, y, triangles, values(mesh, name)[:, 2], LEVELS, cmap="RdBu_r",
                             extend="both")
    lines = fetch(tracer)
    for line in range(lines.GetNumberOfCells()):
        axes.plot(*coordinates(lines.GetCell(line).GetPoints())[:2], "k", linewidth=0.5)
    axes.add_patch(Circle((0, 0), 0.5, color="grey"))
    axes.set(title=title, xlim=(-1.5, 4), ylim=(-1.6, 1.6), aspect=1)
    return bands


cells = simple.OpenDataFile(str(DATA / "fenicsx" / "cylinder" / "u.pvd"))
cells.UpdatePipeline()
seeds = simple.PolyPointSource(Points=list(np.ravel(SEEDS)))
gradient = simple.Gradient(Input=cells, ScalarArray=["POINTS", "velocity"], ComputeVorticity=1)
figure = Figure(figsize=(13, 3.9), layout="constrained")
left, right = figure.subplots(1, 2, sharey=True)
draw(left, "Gradient and Stream Tracer", gradient, "Vorticity",
     simple.StreamTracerWithCustomSource(Input=cells, SeedSource=seeds, MaximumStreamlineLength=12,
                                         Vectors=["POINTS", "velocity"],
                                         IntegrationDirection="FORWARD"))
colours = draw(right, "SIAC Filter and SIAC Stream Tracer",
               simple.SIACFilter(Input=cells, ComputeVorticity=1), "velocity_vorticity",
               simple.SIACStreamTracer(Input=cells, Seeds=seeds, Direction="Forward",
                                       MaximumTime=200))
figure.colorbar(colours, label="vorticity", ticks=range(-3, 4))
save(figure, "cylinder.png")

# The flow is symmetric about the x axis and the mesh is not, so any asymmetry is error.
wake = simple.Plane(Origin=[0.7, -1.5, 0], Point1=[4, -1.5, 0], Point2=[0.7, 1.5, 0],
                    XResolution=60, YResolution=61)
stock = simple.ResampleWithDataset(SourceDataArrays=gradient, DestinationMesh=wake)
ours = simple.SIACProbe(Input=cells, Destination=wake, ComputeVorticity=1)
for label, probe, array in ("Gradient", stock, "Vorticity"), ("SIAC", ours, "velocity_vorticity"):
    rows = values(fetch(probe), array)[:, 2].reshape(62, 61)
    print(f"Asymmetry of the wake's vorticity, by {label}: {rms(rows + rows[::-1]):.1e}")
