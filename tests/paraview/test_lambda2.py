"""Jeong and Hussain's criterion, against LAPACK's eigenvalues and exact flows."""
import numpy as np
import pytest
from paraview import simple

from any_cells import cell_grid, lagrange_cell, node_positions, projected
from fields import modal_source, point_source, uniform_edges
from support import as_source, output_of, point_array, points_of, rms

TURN = np.linalg.qr(np.random.default_rng(3).standard_normal((3, 3)))[0]
SPIN = np.array([[0, -2, 0], [2, 0, 0], [0, 0, 0]])


def by_definition(gradients):
    a = gradients.reshape(-1, 3, 3)
    strain, spin = (a + a.transpose(0, 2, 1)) / 2, (a - a.transpose(0, 2, 1)) / 2
    return np.linalg.eigvalsh(strain @ strain + spin @ spin)[:, 1]


def linear_flow(gradient):
    source = modal_source({"v": lambda *x: np.tensordot(gradient, x, 1)}, uniform_edges([2] * 3), 1)
    return output_of(simple.SIACFilter(Input=source, Method="Compact", SamplesPerElement=1,
                                       ComputeLambda2=1))


@pytest.mark.parametrize("gradient, exact", [
    (SPIN, -4),  # The two lowest eigenvalues meet,
    (SPIN + np.diag([-0.5, -0.5, 1]), -3.75),  # as they do on the axis of Burgers' vortex,
    (np.diag([1, 1 + 1e-9, -2]), 1 + 2e-9),  # or nearly so.
    (np.diag([3, -3, 0]), 9),  # The two highest meet.
    (np.diag([1, -1, 1]), 1),  # All three do.
    (np.outer([1, 0, 0], [0, 5, 0]), 0),  # A shear is no vortex.
    (np.zeros((3, 3)), 0)])
@pytest.mark.parametrize("scale", [1, 1e-100, 1e100])
def test_repeated_eigenvalues_lose_no_digits(gradient, exact, scale):
    values = point_array(linear_flow(scale * TURN @ gradient @ TURN.T), "v_lambda2") / scale**2
    assert values == pytest.approx(exact, abs=2e-12, rel=0)


def swirl(x):
    return np.sin(x @ [[2, -1, 1], [1, 3, -2], [-2, 1, 2]] + [0.1, 0.7, 1.5])


@pytest.mark.parametrize("shape, jiggle, shear", [("Hexahedron", 0, 0), ("Hexahedron", 0, 0.3),
                                                  ("Tetra", 0, 0), ("Tetra", 0.2, 0),
                                                  ("Triangle", 0.2, 0)])
def test_every_back_end_gives_the_middle_eigenvalue(shape, jiggle, shear):
    cell_type, nodes = lagrange_cell(shape, 2)

    def place(points):
        x = node_positions(shape, points, 3, jiggle)
        return x + shear * x[..., 1:2]**2 * [1, 0, 0]

    source = as_source(cell_grid(cell_type, place(nodes),
                                 v=projected(swirl, shape, nodes, 2, place)))
    wanted = dict(Input=source, ComputeGradient=1, ComputeLambda2=1, KeepErrorEstimate=1)
    for proxy in (simple.SIACFilter(**wanted),
                  simple.SIACProbe(Destination=point_source([[0.5, 0.4, 0]]), **wanted)):
        output = output_of(proxy)
        expected = by_definition(point_array(output, "v_gradient"))
        assert np.abs(expected).max() > 0.01
        assert point_array(output, "v_lambda2") == pytest.approx(expected, abs=1e-13, rel=0)


def test_a_plane_flow_without_divergence_has_minus_q():
    source = modal_source({"v": lambda x, y: [np.sin(x) * np.cos(y), -np.cos(x) * np.sin(y)]},
                          uniform_edges((24, 24), (2 * np.pi,) * 2), 2)
    output = output_of(simple.SIACFilter(Input=source, PeriodicX=1, PeriodicY=1, ComputeLambda2=1))
    x, y, _ = points_of(output).T
    assert rms(point_array(output, "v_lambda2") - (np.cos(2 * x) + np.cos(2 * y)) / 2) < 1e-5
