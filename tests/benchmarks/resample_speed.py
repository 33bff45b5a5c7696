"""SIAC Resample To Image beside ParaView's Resample To Image, on curved cells of degree 4.

    OMP_NUM_THREADS=1 SIAC_PARAVIEW=pvpython build/bin/siac paraview resample_speed.py [MESH...]

Times are of the processor. Ours are the least of three, and include reading the cells and
filtering them. The box has curved cells inside and fills the image; the ring, a quarter of a thick
pipe, leaves two fifths of it empty.
"""
import sys
import time
from pathlib import Path

import numpy as np
import siac
from paraview import simple

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "paraview"))
from any_cells import cell_grid, lagrange_cell, node_positions, wave  # noqa: E402
from support import as_source, output_of, point_array, rms  # noqa: E402

DEGREE = 4


def box(x):
    return x + 0.05 * np.sin(np.pi * x) * np.sin(2 * np.pi * np.roll(x, 1, -1))


def ring(x):
    radius, angle = 0.5 + x[..., 0] / 2, np.pi / 2 * x[..., 1]
    return np.stack([radius * np.cos(angle), radius * np.sin(angle), x[..., 2]], -1)


# The cells' shape, their map, the boxes of cells along an axis, and the points along an axis.
MESHES = {"box": ("Hexahedron", box, 12, 64), "ring": ("Hexahedron", ring, 12, 64),
          "tetrahedra": ("Tetra", box, 6, 64)}


def measure(constructor, cells, count, runs):
    """Seconds, the rms error, and the points found."""
    least = np.inf
    for _ in range(runs):
        source = as_source(cells)
        source.UpdatePipeline()
        start = time.process_time()
        proxy = constructor(Input=source, SamplingDimensions=[count] * 3)
        image = output_of(proxy)
        least = min(least, time.process_time() - start)
    points = np.indices([count] * 3).reshape(3, -1)[::-1].T * image.GetSpacing() + image.GetOrigin()
    inside = point_array(image, "vtkValidPointMask") == 1
    return least, rms((point_array(image, "u") - wave(points))[inside]), inside.sum()


def compare(name):
    shape, bend, boxes, count = MESHES[name]
    cell_type, nodes = lagrange_cell(shape, DEGREE)
    x = bend(node_positions(shape, nodes, boxes))
    jumps = 1e-7 * np.random.default_rng(1).normal(size=x.shape[:2])
    cells = cell_grid(cell_type, x, u=wave(x) + jumps)
    theirs = measure(simple.ResampleToImage, cells, count, 1)
    ours = measure(siac.SIACResampleToImage, cells, count, 3)
    print(f"{name}, {len(x)} cells, {count}^3 points: {theirs[0] / ours[0]:.1f} times as fast")
    for who, (seconds, error, found) in ("ParaView", theirs), ("SIAC", ours):
        print(f"  {who}: {seconds:.2f} s, rms error {error:.1e} at {found} points", flush=True)


if __name__ == "__main__":
    for each in sys.argv[1:] or MESHES:
        compare(each)
