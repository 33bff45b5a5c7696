"""Adaptive at degrees 3 to 7, on uniform, stretched, curved and irregular hexahedra.

    PYTHONPATH=build/lib/python3/dist-packages pvpython high_degree_speed.py [DEGREE...]

Each mesh holds the same broadband field at Lobatto nodes. Times are of the processor, on one
thread, for `Field.from_cells` and `sample(k)`, and the least of two. Memory is the growth of the
process while it reads the cells and probes one point, over the size of the input.
"""
import ctypes
import sys
import time
import timeit
from pathlib import Path

import libsiac
import numpy as np
from waves import lobatto_nodes

ELEMENTS = {3: 24, 4: 20, 5: 16, 6: 14, 7: 12}  # along an axis, for about a million nodes


def channel(x, _):
    x[..., 1] = 0.5 + 0.5 * np.tanh(3 * x[..., 1] - 1.5) / np.tanh(1.5)


def jiggle(x, elements):
    inner = x[1:-1, 1:-1, 1:-1]
    inner += np.random.default_rng(1).uniform(-0.2, 0.2, inner.shape) / elements


def positions(mesh, elements, degree):
    corners = np.moveaxis(np.indices((elements + 1,) * 3), 0, -1) / elements
    {"stretched": channel, "irregular": jiggle}.get(mesh, lambda *_: None)(corners, elements)
    xi, x = lobatto_nodes(degree), 0
    for corner in np.ndindex(2, 2, 2):
        hats = np.where(corner, xi, 1 - xi).prod(1)
        at_corner = corners[tuple(slice(side, elements + side) for side in corner)]
        x = x + at_corner.reshape(-1, 1, 3) * hats[:, None]
    x = x.reshape(-1, 3)
    return x + (mesh == "curved") * 0.05 * np.sin(np.pi * x) * np.sin(2 * np.pi * np.roll(x, 1, 1))


def broadband(x, nodes):
    """The shortest of these waves has about ten nodes."""
    random, u = np.random.default_rng(1), 0
    for number in np.geomspace(3, 0.6 * nodes, 6):
        way = random.normal(size=3)
        u = u + np.sin(x @ way * number / np.linalg.norm(way) + number) / np.cbrt(number)
    return u


def memory(name):
    return 1024 * int(Path("/proc/self/status").read_text().split(name + ":")[1].split()[0])


def measure(mesh, degree):
    """Microseconds an element, and the memory."""
    elements = ELEMENTS[degree]
    x = positions(mesh, elements, degree)
    u, cells = broadband(x, elements * (degree + 1)), np.arange(len(x)).reshape(elements ** 3, -1)

    def read():
        return libsiac.Field.from_cells(x, {"VTK_LAGRANGE_HEXAHEDRON": cells}, u, threads=1)

    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")  # forgets the peak so far
    resident = memory("VmRSS")
    read()(0.5, 0.5, 0.5)
    growth = memory("VmHWM") - resident
    least = min(timeit.repeat(lambda: read().sample(degree), timer=time.process_time, repeat=2,
                              number=1))
    return 1e6 * least / len(cells), growth / (x.nbytes + u.nbytes + cells.nbytes)


for k in map(int, sys.argv[1:] or ELEMENTS):
    found = {mesh: measure(mesh, k) for mesh in ("uniform", "stretched", "curved", "irregular")}
    print(f"k = {k}: " + "; ".join(
        f"{mesh} {micros:.0f} µs, {micros / found['uniform'][0]:.1f} times, memory {size:.1f}"
        for mesh, (micros, size) in found.items()), flush=True)
