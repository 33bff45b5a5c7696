"""The field object on meshes that are not Cartesian."""
import numpy as np
import pytest
from numpy.polynomial import legendre
from numpy.testing import assert_allclose

import libsiac
from exact import quadrilaterals, rms
from libsiac import Field


def triangles(n, shaken=0.25):
    """The corners [cell][3][2] of triangles on the unit square, with inner vertices moved."""
    vertices = np.stack(np.meshgrid(*[np.arange(n + 1.0)] * 2, indexing="ij"), -1)
    vertices[1:-1, 1:-1] += np.random.default_rng(3).uniform(-shaken, shaken, (n - 1, n - 1, 2))
    a, b, c, d = vertices[:-1, :-1], vertices[1:, :-1], vertices[1:, 1:], vertices[:-1, 1:]
    return np.stack([a, b, c, a, c, d], 2).reshape(-1, 3, 2) / n


def linear_projection(function, corners):
    """The L2 projection's values at the corners, by Gauss quadrature on a collapsed square."""
    nodes, weights = legendre.leggauss(4)
    s, t = (each.ravel() for each in np.meshgrid(*[(nodes + 1) / 2] * 2, indexing="ij"))
    shapes = np.stack([1 - s, s * (1 - t), s * t], -1)
    weighted = shapes * (np.outer(weights, weights).ravel() * s)[:, None]
    return function(shapes @ corners) @ weighted @ np.linalg.inv(shapes.T @ weighted)


def field_of(corners, values, kind="triangle", **options):
    cells = np.arange(corners[..., 0].size).reshape(corners.shape[:2])
    return Field.from_cells(corners.reshape(cells.size, -1), {kind: cells},
                            values.reshape(cells.size, *values.shape[2:]), **options)


def wave(points):
    return np.sin(5 * points[..., 0] + 0.3) * np.cos(4 * points[..., 1] - 0.2)


@pytest.mark.parametrize("shaken", [0, 0.25])
def test_triangles_gain_accuracy(shaken):
    corners = triangles(20, shaken)
    values = linear_projection(wave, corners)
    points = np.random.default_rng(4).uniform(size=(2000, 2))
    before, after = (rms(field_of(corners, values, method=method)(points) - wave(points))
                     for method in ("Unfiltered", "Adaptive"))
    assert after < before / 10 < 1e-3


def test_derivatives_and_streamlines_on_quadratic_triangles():
    corners = triangles(5)
    nodes = np.concatenate([corners, (corners + np.roll(corners, -1, axis=1)) / 2], axis=1)
    x, y = np.moveaxis(nodes - 0.5, -1, 0)
    field = field_of(nodes, x**2 * 3 + x * y, "triangle6")
    assert field.degree == (2, 2) and field.assess().backend != "separable"
    assert_allclose(field.gradient(0.7, 0.6), [1.3, 0.2], atol=1e-9)
    assert_allclose(field.hessian(0.7, 0.6), [[6, 1], [1, 0]], atol=1e-7)
    assert field(0.7, 0.6, quantity="error") < 1e-10 and np.isnan(field(1.1, 0.5))
    rotation = field_of(nodes, np.stack([-y, x], -1), "triangle6")
    line, = rotation.streamlines(0.8, 0.5, maximum_time=3)
    assert_allclose((line.points - 0.5) @ [1, 1j], 0.3 * np.exp(1j * line.times), atol=1e-7)
    assert line.times[-1] == 3


def test_samples_come_as_a_list_with_cells_that_tile_the_mesh():
    corners = triangles(4)
    field = field_of(corners, corners @ [2, -3])
    (x, y), u = field.sample(3)
    assert u.shape == (13 * 13,)
    assert_allclose(u, 2 * x - 3 * y, atol=1e-10)
    assert_allclose(field.sample(3, quantity="gradient").values, [[2, -3]] * 169, atol=1e-9)
    (kind, cells), = field.sample_cells(3)
    sides = np.stack([x, y], -1)[cells[:, 1:]] - np.stack([x, y], -1)[cells[:, :1]]
    assert (kind, len(cells)) == ("triangle", 32 * 9)
    assert np.abs(np.linalg.det(sides)).sum() / 2 == pytest.approx(1)
    for parts in 0, -1, 10**6:
        with pytest.raises(libsiac.Error, match="samples_per_element"):
            field.sample(parts)


def test_wedges_come_back_as_meshio_holds_them():
    corners = triangles(3)
    layers = [np.insert(corners, 2, z, axis=2) for z in (0, 0.5, 1)]
    wedges = np.concatenate([np.concatenate(layers[i:i + 2], axis=1) for i in (0, 1)])
    field = field_of(wedges, wedges @ [1, 2, 3], "wedge")
    coordinates, u = field.sample(2)
    points = np.transpose(coordinates)
    assert_allclose(u, points @ [1, 2, 3], atol=1e-9)
    (kind, cells), = field.sample_cells(2)
    volumes = np.linalg.det(points[cells[:, 1:4]] - points[cells[:, :1]]) / 2
    assert kind == "wedge" and volumes.sum() == pytest.approx(1)


def test_triangles_that_split_boxes_are_sampled_on_a_grid():
    corners = triangles(6, shaken=0)
    (x, y), u = field_of(corners, corners @ [2, -3]).sample(2)
    assert_allclose(u, 2 * x[:, None] - 3 * y, atol=1e-10)
    points, quads = quadrilaterals(2, 2)
    with pytest.raises(libsiac.InputError, match="needs no cells"):
        field_of(points[quads], points[quads], "quad").sample_cells()


def test_stretched_quadrilaterals():
    points, quads = quadrilaterals(8, 6)
    corners = points[quads]**[1.5, 1]
    (x, y), u = field_of(corners, corners.prod(axis=-1), "quad").sample()
    assert_allclose(u, x * y, atol=1e-9)


@pytest.mark.parametrize("direction", ["Forward", "Backward"])
def test_streamlines_pass_through_periodic_ends(direction):
    """The flow keeps y - sin(2 pi x) / 20 - x / 3, and moves along x at the speed 1."""
    def flow(points):
        x = points[..., 0]
        return np.stack([1 + 0 * x, 1 / 3 + np.pi / 10 * np.cos(2 * np.pi * x)], -1)

    corners = triangles(12)
    values = np.stack([linear_projection(lambda x: flow(x)[..., c], corners) for c in (0, 1)], -1)
    seeds = np.array([[0.3, 0.4], [0, 0], [1, 1], [2.3, -0.6], [1, 0.5]])
    lines = field_of(corners, values, periodic=True).streamlines(seeds, direction=direction,
                                                                 maximum_time=4.1)
    for seed, line in zip(seeds, lines):
        x = seed[0] + line.times
        y = seed[1] + line.times / 3 + (np.sin(2 * np.pi * x) - np.sin(2 * np.pi * seed[0])) / 20
        assert line.end == "Limit" and 5 <= line.wrapped.sum() <= 8
        assert abs((line.points - np.transpose([x, y]) + 0.5) % 1 - 0.5).max() < 1e-3
        assert ((0 <= line.points) & (line.points <= 1)).all()
        assert abs(np.diff(line.points, axis=0)[~line.wrapped[1:]]).max() < 0.1
    line, = field_of(corners, values, periodic=[True, False]).streamlines(0.9, 0.4,
                                                                          direction=direction)
    assert line.end == "Wall" and line.wrapped.any()
    assert line.points[-1, 1] == pytest.approx(float(direction == "Forward"), abs=1e-12)
