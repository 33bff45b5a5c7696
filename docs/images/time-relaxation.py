"""Draws time-relaxation.png: run it in pvpython from the repository's root, after a build."""
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

simple.LoadPlugin("build/lib/SIAC/SIAC.so", ns=vars(simple))
SIZE = 1 / 40
TIMES = [0.1, 0.2, 0.3, 0.4]

figure = Figure(figsize=(9, 4.6), layout="constrained")
panels = figure.subplots(2, 2, sharex=True, sharey=True).ravel()
for axes, time in zip(panels, TIMES):
    axes.plot([0, 0.5 + time, 0.5 + time, 1], [1, 1, 0, 0], "k:", linewidth=1, label="exact")
    axes.set_title(f"t = {time}")

for form, label, colour in (("None", "plain", "tab:orange"), ("Symmetric", "relaxed", "tab:blue")):
    solver = simple.TimeRelaxationSolver(
        MeshSize=SIZE, Relaxation=form, Radius=0.05 * SIZE**0.5, RelaxationRate=2 / SIZE,
        DeconvolutionOrder=1, TimeStep=1 / 2000)
    for axes, time in zip(panels, TIMES):
        solver.UpdatePipeline(time)
        output = servermanager.Fetch(solver)
        x = vtk_to_numpy(output.GetPoints().GetData())[:, 0]
        u = vtk_to_numpy(output.GetPointData().GetArray("u"))
        axes.plot(np.sort(x), u[np.argsort(x)], color=colour, linewidth=1.2, label=label)
        far = np.abs(x - 0.5 - time) > 0.1
        error = np.sqrt(np.mean((u - (x < 0.5 + time))[far]**2))
        print(f"{label}, t = {time}: rms error {error:.1e} beyond 0.1 from the step")
panels[0].legend(loc="lower left")
figure.supxlabel("x")
figure.savefig(Path(__file__).with_suffix(".png"), dpi=90)
