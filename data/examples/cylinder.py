"""The vorticity of a flow round a cylinder, by ParaView's Gradient and by SIAC Filter."""
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

from plotting import DATA, coordinates, fetch, rms, save, values

LEVELS = np.linspace(-3.1, 3.1, 32)
cells = simple.OpenDataFile(str(DATA / "fenicsx" / "cylinder" / "u.pvd"))
cells.UpdatePipeline()


def draw(axes: Any, title: str, field: Any, name: str) -> Any:
    mesh = fetch(simple.Triangulate(Input=simple.ExtractSurface(Input=field,
                                                                NonlinearSubdivisionLevel=2)))
    x, y, _ = coordinates(mesh)
    triangles = vtk_to_numpy(mesh.GetPolys().GetConnectivityArray()).reshape(-1, 3)
    vorticity = x, y, triangles, values(mesh, name)[:, 2], LEVELS
    bands = axes.tricontourf(*vorticity, cmap="RdBu_r", extend="both")
    axes.tricontour(*vorticity, colors="k", linewidths=0.5, linestyles="solid")
    # The elements, in the lower half. Each lists its corners and then its sides' midpoints.
    nodes = coordinates(fetch(cells))[:2, vtk_to_numpy(
        fetch(cells).GetCells().GetConnectivityArray()).reshape(-1, 6)]
    outlines = nodes[:, nodes[1].mean(1) < 0][..., [0, 3, 1, 4, 2, 5, 0]]
    axes.plot(outlines[0].T, outlines[1].T, color="0.45", linewidth=0.3)
    axes.add_patch(Circle((0, 0), 0.5, color="0.6", zorder=3))
    axes.set(title=title, xlim=(-1.2, 3.2), ylim=(-1.5, 1.5), aspect=1, xticks=[], yticks=[])
    return bands


gradient = simple.Gradient(Input=cells, ScalarArray=["POINTS", "velocity"], ComputeVorticity=1)
figure = Figure(figsize=(12, 4.1), layout="constrained")
left, right = figure.subplots(1, 2)
draw(left, "The DG solution", gradient, "Vorticity")
colours = draw(right, "After SIAC Filter", simple.SIACFilter(Input=cells, ComputeVorticity=1),
               "velocity_vorticity")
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
