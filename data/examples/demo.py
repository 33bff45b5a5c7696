"""Filters a FEniCSx solution of degree 1, and compares it with the exact one before and after."""
import numpy as np
from matplotlib.figure import Figure
from paraview import simple

from plotting import DATA, Array, coordinates, fetch, output_path, rms, save, values


def exact(x: Array, y: Array) -> Array:
    return np.asarray(np.sin(5 * x + 0.3) * np.cos(4 * y - 0.2))


reader = simple.OpenDataFile(str(DATA / "fenicsx" / "q1-two-ranks" / "u.pvd"))
siac = simple.SIACFilter(Input=reader, KeepUnfiltered=1)
image = fetch(siac)
for label, name in (("before", "u_unfiltered"), ("after", "u")):
    error = rms(values(image, name) - exact(*coordinates(image)[:2]))
    print(f"RMS error {label + ':':7} {error:.2e}")
simple.SaveData(str(output_path("filtered.vti")), proxy=siac, DataMode="Binary")
print("Wrote", output_path("filtered.vti"))

# Finer samples, so that the jumps show as jumps.
siac.SamplesPerElement = 24
image = fetch(siac)
shape = image.GetDimensions()[1::-1]
x, y, _ = (axis.reshape(shape) for axis in coordinates(image))
figure = Figure(figsize=(10, 7), layout="constrained")
axes = figure.subplots(2, 2)
for column, (title, name) in enumerate((("DG solution", "u_unfiltered"), ("SIAC Filter", "u"))):
    field = values(image, name).reshape(shape)
    top, bottom = axes[:, column]
    top.contourf(x, y, field, np.linspace(0.85, 1.01, 17), cmap="viridis", extend="both")
    top.set(xlim=(0.14, 0.37), ylim=(0, 0.16), aspect="equal", title=f"{title}: contours at a peak")
    errors = bottom.imshow(field - exact(x, y), origin="lower", extent=(0, 1, 0, 0.75),
                           cmap="RdBu_r", vmin=-5e-3, vmax=5e-3)
    bottom.set(title=f"{title}: error")
figure.colorbar(errors, ax=axes[1])
save(figure, "before-after.png")
