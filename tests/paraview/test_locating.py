"""Points are found in strongly curved elements, to rounding, and only there."""
import os

import numpy as np
import pytest
from numpy.polynomial.chebyshev import chebval
from paraview import simple

from any_cells import SHAPES, cell_grid, lagrange_cell, node_positions
from fields import point_source
from support import as_source, output_of, point_array

ROUNDS = int(os.environ.get("SIAC_TEST_ROUNDS", 1))


def random_bend(random, dimension, degree):
    """A polynomial map. Each coordinate moves with the earlier ones alone, so it cannot fold."""
    waves = random.normal(size=(3, 3, degree + 1)) / np.arange(1, degree + 2) ** 2
    waves *= random.choice([0.03, 0.3, 1]) * np.tri(3, k=-1)[..., None]
    turn = np.eye(3)
    turn[:dimension, :dimension] = np.linalg.qr(random.normal(size=(dimension, dimension)))[0]
    stretch = 10 ** random.uniform(-1, 1, 3)

    def bend(x):
        moved = x.copy()
        for axis, earlier in np.ndindex(dimension, dimension):
            moved[..., axis] += chebval(2 * x[..., earlier] - 1, waves[axis, earlier])
        return moved * stretch @ turn
    return bend


@pytest.mark.parametrize("degree", [2, 4, 7])
@pytest.mark.parametrize("shape", [name for name in SHAPES if name != "Curve"])
def test_the_unit_box_is_found_however_it_is_bent(shape, degree):
    dimension, (cell_type, nodes) = SHAPES[shape][0], lagrange_cell(shape, degree)
    for seed in range(4 * ROUNDS):
        random = np.random.default_rng([seed, degree])
        bend, straight = random_bend(random, dimension, degree), node_positions(shape, nodes, 3)
        # Some of the points lie on the walls, and as many beyond them.
        x = random.uniform(-0.1, 1.1, (600, 3)) * (np.arange(3) < dimension)
        x[::2] = x[::2].clip(0, 1)
        source = as_source(cell_grid(cell_type, bend(straight), x=straight))
        probed = output_of(simple.SIACProbe(Input=source, Destination=point_source(bend(x)),
                                            Degree=1, KeepUnfiltered=1))
        found, beyond = point_array(probed, "vtkValidPointMask") == 1, abs(x - 0.5).max(1) - 0.5
        assert found[beyond <= 0].all() and not found[beyond > 1e-4].any(), seed
        assert abs(point_array(probed, "x_unfiltered") - x)[beyond <= 0].max() < 1e-9, seed
