"""Draws gkeyll.png: pvpython docs/images/gkeyll.py, from the repository's root, after a build."""
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

simple.LoadPlugin("build/lib/SIAC/SIAC.so", ns=vars(simple))
reader = simple.OpenDataFile("data/gkeyll/streaming-f_2.gkyl")
modal = servermanager.Fetch(reader)
smooth = servermanager.Fetch(
    simple.SIACFilter(Input=reader, PeriodicX=1, KeepUnfiltered=1, SamplesPerElement=16))

cell_shape = np.subtract(modal.GetDimensions()[1::-1], 1)
point_shape = smooth.GetDimensions()[1::-1]
panels = {
    "Cell means": vtk_to_numpy(modal.GetCellData().GetArray("f0"))[:, 0].reshape(cell_shape),
    "DG polynomials": vtk_to_numpy(
        smooth.GetPointData().GetArray("f0_unfiltered")).reshape(point_shape),
    "Filtered": vtk_to_numpy(smooth.GetPointData().GetArray("f0")).reshape(point_shape)}

figure = Figure(figsize=(9, 3), layout="constrained")
row = figure.subplots(1, 3, sharey=True)
for axes, (title, values) in zip(row, panels.items()):
    picture = axes.imshow(values, origin="lower", extent=modal.GetBounds()[:4], aspect="auto",
                          vmin=0, vmax=1.5, interpolation="nearest")
    picture.set_cmap(picture.get_cmap().resampled(15))
    axes.set(title=title, xlabel="x", ylim=(-2.8, 2.8))
row[0].set_ylabel("v")
figure.colorbar(picture, ax=row, label="f0")
figure.savefig(Path(__file__).with_suffix(".png"), dpi=90)
