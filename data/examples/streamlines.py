"""Figure 6.2 of Ji, van Slingerland, Ryan and Vuik (2014): streamlines near critical points at a
wall, of their case 2 projected on total degree 1 and 20 x 20 elements."""
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from paraview import simple

from plotting import Array, coordinates, fetch, save, seed_at

# The velocity is the conjugate of a product of factors (z - root), or (conj z - root) for -1.
FACTORS = [(1, 0.94 + 0.15j), (-1, 0.38 + 0.39j), (1, 0.09 - 0.92j), (-1, -0.38 + 0.84j),
           (-1, 0.71 - 0.07j)]
# The first is an ordinary point. The others lie near lines that run into a saddle.
SEEDS = [-0.6 + 0.2j, 0.18 - 0.86j, 0.61 + 0.31j]
STEP, STEPS = 0.01, 3000


def velocity(z: complex) -> complex:
    return complex(np.conj(np.prod([complex(z.real, sign * z.imag) - root
                                    for sign, root in FACTORS])))


def velocity_formula() -> str:
    real, imaginary = "1", "0"
    for sign, root in FACTORS:
        a, b = f"(x - ({root.real}))", f"({sign} * y - ({root.imag}))"
        real, imaginary = f"({real}*{a} - {imaginary}*{b})", f"({real}*{b} + {imaginary}*{a})"
    return f"{real}; -{imaginary}"


def exact_line(z: complex) -> Array:
    line = [z]
    while len(line) <= STEPS and max(abs(z.real), abs(z.imag)) <= 1:
        k1 = velocity(z)
        k2 = velocity(z + STEP / 2 * k1)
        k3 = velocity(z + STEP / 2 * k2)
        z += STEP / 6 * (k1 + 2 * k2 + 2 * k3 + velocity(z + STEP * k3))
        line.append(z)
    return np.array([np.real(line), np.imag(line)])


def traced_line(field: Any, seed: complex, unfiltered: bool) -> Array:
    return coordinates(fetch(simple.SIACStreamTracer(
        Input=field, Seeds=seed_at(seed.real, seed.imag), Method="SIAC", Direction="Forward",
        Boundary="Position Dependent", Integrator="Runge-Kutta 4", TimeStep=STEP,
        MaximumTime=STEP * STEPS, TraceUnfiltered=unfiltered)))[:2]


projection = simple.DGSolver(Equation="Linear System", Elements=[20, 20, 0], Degree=1, FinalTime=0,
                             Bounds=[-1, 1, -1, 1, 0, 1], PeriodicX=0, PeriodicY=0,
                             Space="Total Degree", InitialCondition=velocity_formula())
figure = Figure(figsize=(7, 7), layout="constrained")
axes = figure.subplots()
for number, start in enumerate(SEEDS, 1):
    lines = [exact_line(start), traced_line(projection, start, True),
             traced_line(projection, start, False)]
    drawn = [axes.plot(*lines[0], color="0.75", linewidth=6)[0],
             axes.plot(*lines[1], "--", color="tab:red")[0],
             axes.plot(*lines[2], color="tab:blue")[0],
             axes.plot(start.real, start.imag, "ko", fillstyle="none")[0]]
    axes.annotate(str(number), (start.real, start.imag), (6, 6), textcoords="offset points")
    misses = [np.hypot(*(line[:, -1] - lines[0][:, -1])) for line in lines[1:]]
    print(f"Line {number} misses its end by {misses[0]:.3f} unfiltered, {misses[1]:.3f} filtered")
drawn += axes.plot([root.real for _, root in FACTORS], [sign * root.imag for sign, root in FACTORS],
                   "kx")
axes.legend(drawn, ["exact", "unfiltered", "filtered", "seed", "critical point"])
axes.set(xlim=(-1, 1), ylim=(-1, 1), aspect="equal")
save(figure, "streamlines.png")
