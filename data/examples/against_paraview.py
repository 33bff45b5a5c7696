"""Vorticity and streamlines of deal.II's Lagrange cells, by ParaView's filters and by ours."""
from typing import Any

import numpy as np
from paraview import simple

from plotting import DATA, Array, coordinates, fetch, rms, values

SEEDS = [[x, y, z] for x in (0.2, 0.5, 0.8) for y in (0.15, 0.6) for z in (0.1, 0.3)]


def velocity(point: Array) -> Array:
    x, y, z = point
    return np.array([np.sin(5 * x + 1.3 + c) * np.cos(4 * y - 0.2) * np.cos(3 * z)
                     for c in range(3)])


def vorticity_error(dataset: Any, name: str) -> float:
    points = coordinates(dataset)
    along = [(velocity(points + step[:, None]) - velocity(points - step[:, None])) / 2e-6
             for step in 1e-6 * np.eye(3)]
    exact = [along[(c + 1) % 3][(c + 2) % 3] - along[(c + 2) % 3][(c + 1) % 3] for c in range(3)]
    return rms(np.linalg.norm(values(dataset, name).T - exact, axis=0))


def exact_lines() -> Array:
    """Indexed by step, coordinate and seed. The steps are of equal length along each line."""
    def direction(point: Array) -> Array:
        return np.asarray(velocity(point) / np.linalg.norm(velocity(point), axis=0))

    step, lines = 1e-4, [np.transpose(SEEDS)]
    for _ in range(2500):
        k1 = direction(lines[-1])
        k2 = direction(lines[-1] + step / 2 * k1)
        k3 = direction(lines[-1] + step / 2 * k2)
        k4 = direction(lines[-1] + step * k3)
        lines.append(lines[-1] + step / 6 * (k1 + 2 * k2 + 2 * k3 + k4))
    return np.array(lines)


def streamline_error(tracer: Any, seeds: Any, exact: Array) -> float:
    """A line's largest distance from the exact curve up to length 0.2, as an rms over seeds."""
    errors = []
    for index, seeds.Points in enumerate(SEEDS):
        line, curve = coordinates(fetch(tracer)).T, exact[:, :, index]
        line = line[np.r_[0, np.cumsum(np.linalg.norm(np.diff(line, axis=0), axis=1))] <= 0.2]
        nearest = np.linalg.norm(line[:, None] - curve[:-1], axis=2).argmin(axis=1)
        tangents = (curve[nearest + 1] - curve[nearest]) / 1e-4
        errors.append(np.linalg.norm(np.cross(line - curve[nearest], tangents), axis=1).max())
    return rms(np.array(errors))


cells = simple.OpenDataFile(str(DATA / "dealii" / "lagrange-hex-q2.vtu"))
cells.UpdatePipeline()
stock = simple.Gradient(Input=cells, ScalarArray=["POINTS", "velocity"], ComputeVorticity=1)
ours = simple.SIACProbe(Input=cells, Destination=cells, Arrays=["velocity"], ComputeVorticity=1)
print(f"Vorticity: Gradient {vorticity_error(fetch(stock), 'Vorticity'):.1e}, "
      f"SIAC Probe {vorticity_error(fetch(ours), 'velocity_vorticity'):.1e}")

seed, reference = simple.PolyPointSource(), exact_lines()
stock = simple.StreamTracerWithCustomSource(Input=cells, SeedSource=seed,
                                            IntegrationDirection="FORWARD",
                                            Vectors=["POINTS", "velocity"])
as_shipped = streamline_error(stock, seed, reference)
simple.SetProperties(stock, MaximumError=1e-12, InitialStepLength=0.01, MaximumStepLength=0.01)
ours = simple.SIACStreamTracer(Input=cells, Seeds=seed, Direction="Forward")
print(f"Streamlines: Stream Tracer {as_shipped:.1e}, with short steps "
      f"{streamline_error(stock, seed, reference):.1e}, "
      f"SIAC Stream Tracer {streamline_error(ours, seed, reference):.1e}")
