"""The methods on a barely resolved pulse and at shocks, and the wall treatments on a wave."""
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from paraview import simple

from plotting import coordinates, fetch, rms, save, values

BOUNDARIES = ["Stable", "Cell Average", "Position Dependent", "One Sided", "Low Moments"]


def advected_wave(elements: int, degree: int) -> Any:
    return simple.DGSolver(Elements=[elements, 0, 0], Bounds=[0, 2 * np.pi, 0, 1, 0, 1],
                           PeriodicX=0, Degree=degree, InitialCondition="sin(x)",
                           BoundaryValue="sin(x - t)", FinalTime=12.5, StepSize=0.25)


def draw_kernel() -> None:
    """The kernel is the filter's response to an impulse, which it rightly calls unresolved."""
    figure = Figure(figsize=(9, 2.8), layout="constrained")
    for axes, k in zip(figure.subplots(1, 3, sharey=True), (1, 2, 3)):
        impulse = simple.DGSolver(Elements=[385, 0, 0], Bounds=[-385 / 64, 385 / 64, 0, 1, 0, 1],
                                  Degree=0, FinalTime=0,
                                  InitialCondition="abs(x) < 1/64 ? 32 : 0")
        image = fetch(simple.SIACFilter(Input=impulse, Method="SIAC", KernelScale=32,
                                        SplineCount=2 * k + 1, SplineOrder=k + 1))
        axes.plot(coordinates(image)[0], values(image, "u"))
        axes.set(xlabel="x, in elements", title=f"k = {k}", xlim=(-5.5, 5.5))
        axes.grid()
    save(figure, "kernel.png")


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
    axes.legend(ncols=3, loc="upper center")
    axes.set(xlabel="x", ylabel="error", xlim=(0, 2 * np.pi), ylim=(1e-9, 2e-2))
    save(figure, "walls.png")


def compare_shocks() -> None:
    common = dict(Elements=[32, 0, 0], Degree=3)
    cases = {"A step on an element edge": simple.DGSolver(
                 InitialCondition="x < 0.5 ? 1 : 0.01", FinalTime=0, PeriodicX=0, **common),
             "Burgers' shock, solved with a limiter": simple.DGSolver(
                 Equation="Burgers", InitialCondition="0.3 + sin(2*pi*(x + 0.09))", FinalTime=0.3,
                 Limiter=1, **common)}
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    for axes, (title, solver) in zip(figure.subplots(1, 2), cases.items()):
        siac = simple.SIACFilter(Input=solver, SamplesPerElement=32, KeepUnfiltered=1)
        x = coordinates(fetch(siac))[0]
        data = values(fetch(siac), "u_unfiltered")
        axes.plot(x, data, color="0.7", label="input")
        for method, colour in (("Compact", "tab:blue"), ("Adaptive", "tab:green")):
            siac.Method = method
            field = values(fetch(siac), "u")
            axes.plot(x, field, color=colour, label=method, linewidth=1)
            overshoot = max(field.max() - data.max(), data.min() - field.min()) / np.ptp(data)
            print(f"{title}: {method} overshoots by {overshoot:.1%}")
        axes.set(xlabel="x", xlim=(0.38, 0.62), title=title)
        axes.legend()
    save(figure, "shocks.png")


draw_kernel()
compare_methods()
compare_shocks()
compare_walls()
