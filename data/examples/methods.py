"""The methods on a barely resolved pulse, and the wall treatments on a smooth wave."""
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from paraview import simple

from plotting import coordinates, fetch, rms, save, values

BOUNDARIES = ["Stable", "Cell Average", "Position Dependent", "One Sided"]


def advected_wave(elements: int, degree: int) -> Any:
    return simple.DGSolver(Elements=[elements, 0, 0], Bounds=[0, 2 * np.pi, 0, 1, 0, 1],
                           PeriodicX=0, Degree=degree, InitialCondition="sin(x)",
                           BoundaryValue="sin(x - t)", FinalTime=12.5, StepSize=0.25)


def compare_methods() -> None:
    solver = simple.DGSolver(Elements=[48, 0, 0], Degree=3, FinalTime=0.2,
                             InitialCondition="0.3*sin(2*pi*x) + exp(-((x - 0.4)/0.025)^2)")
    siac = simple.SIACFilter(Input=solver, SamplesPerElement=16, KeepUnfiltered=1, KeepWeight=1)
    x = coordinates(fetch(siac))[0]
    exact = 0.3 * np.sin(2 * np.pi * (x - 0.2)) + np.exp(-((x - 0.6) / 0.025) ** 2)
    figure = Figure(figsize=(9, 6), layout="constrained")
    top, bottom = figure.subplots(2, sharex=True, height_ratios=(1, 2))
    top.plot(x, exact, "k", label="u")
    top.plot(x, values(fetch(siac), "u_weight"), "tab:green", linestyle=":", label="u_weight")
    fields = {"input": values(fetch(siac), "u_unfiltered")}
    for method in ("SIAC", "Compact", "Adaptive"):
        siac.Method = method
        fields[method] = values(fetch(siac), "u")
    for (label, field), colour in zip(fields.items(), ("0.7", "tab:red", "tab:blue", "tab:green")):
        bottom.semilogy(x, abs(field - exact), color=colour, label=label, linewidth=1)
        print(f"{label}: rms error {rms(field - exact):.1e}, "
              f"away from the pulse {rms((field - exact)[x < 0.25]):.1e}")
    top.legend()
    bottom.legend()
    bottom.set(xlabel="x", ylabel="error", xlim=(0, 1), ylim=(1e-13, 1))
    save(figure, "methods.png")


def compare_walls() -> None:
    figure = Figure(figsize=(9, 4), layout="constrained")
    axes = figure.subplots()
    rows: dict[str, list[float]] = {label: [] for label in ["input", *BOUNDARIES]}
    for degree, elements in [(k, n) for k in (2, 3) for n in (20, 40, 80)]:
        siac = simple.SIACFilter(Input=advected_wave(elements, degree), Method="SIAC",
                                 KeepUnfiltered=1)
        for label, row in rows.items():
            siac.Boundary = label if label in BOUNDARIES else "Stable"
            x = coordinates(fetch(siac))[0]
            error = abs(values(fetch(siac), "u_unfiltered" if label == "input" else "u")
                        - np.sin(x - 12.5))
            row.append(error.max())
            if (degree, elements) == (2, 40):
                axes.semilogy(x, error, label=label, color="0.7" if label == "input" else None)
    for label, row in rows.items():
        print(f"| {label} |", " | ".join(f"{error:.1e}" for error in row), "|")
    axes.legend(ncols=5, loc="upper center")
    axes.set(xlabel="x", ylabel="error", xlim=(0, 2 * np.pi), ylim=(1e-9, 2e-3))
    save(figure, "walls.png")


compare_methods()
compare_walls()
