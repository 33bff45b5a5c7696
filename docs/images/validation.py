"""Draws the pictures of docs/validation.md: pvpython docs/images/validation.py.

Run it from the repository root, with the plugin built. It takes a few minutes.
"""
import csv
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

IMAGES = Path(__file__).resolve().parent
ROOT = IMAGES.parents[1]
CONVERGENCE = {
    "cockburn-5.1": "Advection (Cockburn et al. 5.1)",
    "cockburn-5.4": "Burgers (Cockburn et al. 5.4)",
    "cockburn-3.3": "Standard Galerkin",
    "ryan-shu-3.2": "Two element sizes (Ryan and Shu 3.2)",
    "ji-xu-ryan-4.6": "2D convection-diffusion (Ji, Xu and Ryan 4.6)",
    "ji-et-al-6.1": "2D projection with walls (Ji et al. 6.1, u)",
}
Array = NDArray[np.float64]


def save(figure: Figure, name: str) -> None:
    figure.savefig(IMAGES / name, dpi=80)


def sine_errors(length: float, elements: int, degree: int,
                time: float) -> tuple[Array, Array, Array]:
    """x, and the errors before and after filtering, for one period of a travelling sine."""
    solver = simple.DGSolver(Elements=[elements, 0, 0], Bounds=[0, length, 0, 0, 0, 0],
                             Degree=degree, InitialCondition=f"sin(2*pi*x/{length})",
                             FinalTime=time)
    filtered = simple.SIACFilter(Input=solver, Method="SIAC", KeepUnfiltered=1,
                                 SamplesPerElement=24)
    data = simple.servermanager.Fetch(filtered).GetPointData()
    before, after = (vtk_to_numpy(data.GetArray(name)) for name in ("u_unfiltered", "u"))
    x = np.linspace(0, length, len(after), dtype=np.float64)
    exact = np.sin(2 * np.pi * (x - time) / length)
    return x, exact - before, exact - after


def draw_signed_errors() -> None:
    figure = Figure(figsize=(10, 3.2), layout="constrained")
    for axes, elements in zip(figure.subplots(1, 2), (10, 20)):
        x, before, after = sine_errors(1, elements, 1, 0.1)
        axes.plot(x, before, color="0.5", linewidth=1, label="before")
        axes.plot(x, after, color="C3", linewidth=2, label="after")
        axes.set(title=f"h = 1/{elements}", xlabel="x", ylabel="exact - computed")
        axes.legend(loc="lower right")
    save(figure, "cockburn-figure-1-1.png")


def draw_error_sizes() -> None:
    figure = Figure(figsize=(10, 4), layout="constrained")
    panels = figure.subplots(1, 2, sharey=True)
    for elements in (10, 20, 40, 80, 160):
        x, *errors = sine_errors(2 * np.pi, elements, 2, 12.5)
        for axes, error, title in zip(panels, errors, ("before", "after")):
            axes.semilogy(x, np.abs(error), linewidth=0.8, label=f"N = {elements}")
            axes.set(title=title, xlabel="x", ylim=(1e-12, 1e-2))
    panels[0].set_ylabel("|error|")
    panels[0].legend(loc="lower center", ncol=3)
    save(figure, "cockburn-figure-5-2.png")


def draw_table(axes: Any, entries: list[dict[str, str]]) -> None:
    groups = [group for group in dict.fromkeys(entry["group"] for entry in entries)
              if not group.startswith(("artificial", "v,"))]
    for number, group in enumerate(groups):
        for column, style in (("L2 before", "--"), ("L2 after", "-")):
            line = [entry for entry in entries
                    if (entry["group"], entry["column"]) == (group, column)]
            meshes, ours, printed = (
                [float("nan" if entry[key] == "-" else entry[key]) for entry in line]
                for key in ("mesh", "ours", "printed"))
            axes.loglog(meshes, ours, style, color=f"C{number}",
                        label=group[-2:] if style == "-" else None)
            axes.loglog(meshes, printed, "o", color=f"C{number}", fillstyle="none")
    drawn = {entry["mesh"] for entry in entries if entry["group"] in groups}
    ticks = [n for n in (10, 20, 40, 80, 160, 320) if str(n) in drawn]
    axes.set_xticks(ticks, map(str, ticks))
    axes.minorticks_off()
    axes.set(xlabel="elements an axis", ylim=(1e-14, 1))
    axes.legend(loc="lower left", ncol=2)


def draw_convergence() -> None:
    listing = subprocess.run([str(ROOT / "tools" / "tables"), "--csv", *CONVERGENCE], check=True,
                             stdout=subprocess.PIPE, text=True).stdout
    entries = list(csv.DictReader(listing.splitlines()))
    figure = Figure(figsize=(12, 7), layout="constrained")
    for axes, (table, title) in zip(figure.subplots(2, 3, sharey=True).flat, CONVERGENCE.items()):
        draw_table(axes, [entry for entry in entries if entry["table"] == table])
        axes.set_title(title, fontsize=11)
    figure.supylabel("L2 error")
    save(figure, "convergence.png")


simple.LoadPlugin(str(ROOT / "build" / "lib" / "SIAC" / "SIAC.so"), ns=vars(simple))
draw_signed_errors()
draw_error_sizes()
draw_convergence()
