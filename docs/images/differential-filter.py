"""Draws differential-filter.png: run it in pvpython from the repository's root, after a build."""
from pathlib import Path

from matplotlib.figure import Figure
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

simple.LoadPlugin("build/lib/SIAC/SIAC.so", ns=vars(simple))
field = simple.Calculator(
    Input=simple.Plane(XResolution=160, YResolution=160), ResultArrayName="u",
    Function="sin(9*coordsX)*cos(7*coordsY)"
             " + 0.6*exp(-25*mag(coords)^2)*sin(110*coordsX + 60*coordsY)")
output = servermanager.Fetch(simple.DifferentialFilter(
    Input=field, Arrays=["u"], Radius=0.04, DeconvolutionOrder=2))

figure = Figure(figsize=(9, 2.4), layout="constrained")
row = figure.subplots(1, 4)
for axes, name in zip(row, ["u", "u_average", "u_deconvolved", "u_fluctuation"]):
    values = vtk_to_numpy(output.GetPointData().GetArray(name)).reshape(161, 161)
    picture = axes.imshow(values, origin="lower", vmin=-1.05, vmax=1.05, cmap="RdBu_r",
                          interpolation="nearest")
    picture.set_cmap(picture.get_cmap().resampled(21))
    axes.set(title=name, xticks=[], yticks=[])
figure.colorbar(picture, ax=row)
figure.savefig(Path(__file__).with_suffix(".png"), dpi=90)
