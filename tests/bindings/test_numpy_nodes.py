"""Field.from_nodes(), on arrays as solvers hold them."""
import itertools

import numpy as np
import pytest
from numpy.polynomial import legendre
from numpy.testing import assert_allclose

import nodes
from exact import rms
from libsiac import Field, InputError
from nodes import FAMILIES, MAPS, boxes, lattice, lobatto, moved, simplices, warp_and_blend

GAUSS = FAMILIES["Gauss"]


def wave(x):
    return np.sin(3 * x[0] + 0.3) * np.cos(2 * x[-1] - 0.2)


def inside(dimension, shape="uniform"):
    return MAPS[shape](np.random.default_rng(0).uniform(0.01, 0.99, (dimension, 300)))


def dg_data(elements, count, shape):
    """The map and the wave's interpolant at Gauss nodes, which jumps, both at Lobatto nodes."""
    closed, gauss = [lobatto(count)] * len(elements), [GAUSS(count)] * len(elements)
    x = MAPS[shape](boxes(elements, closed))
    return x, moved(wave(moved(x, closed, gauss)), gauss, closed)


@pytest.mark.parametrize("shape", MAPS)
@pytest.mark.parametrize("elements, count", [((9,), 3), ((7, 6), 2), ((7, 6), 3), ((7, 6), 6),
                                             ((3, 4, 3), 4)])
def test_the_same_polynomials_at_any_nodes_make_the_same_field(elements, count, shape):
    x, u = dg_data(elements, count, shape)
    points = inside(len(x), shape)
    method = "Unfiltered" if count == 2 else "Adaptive"  # whose limiter goes by the nodes' values
    expected = Field.from_nodes(x, u, method=method)(*points)
    assert rms(expected - wave(points)) < 0.3 * 0.2**count
    for name, family in FAMILIES.items():
        if (name, count) != ("midpoints", 2):
            change = [lobatto(count)] * len(x), [family(count)] * len(x)
            field = Field.from_nodes(moved(x, *change), moved(u, *change), method=method)
            assert_allclose(field(*points), expected, atol=1e-11, err_msg=name)


@pytest.mark.parametrize("shape", ["uniform", "stretched", "sheared"])
def test_gauss_nodes_gain_accuracy_up_to_the_walls(shape):
    x = MAPS[shape](boxes((10, 10), [lobatto(4)] * 2))
    x = moved(x, [lobatto(4)] * 2, [GAUSS(4)] * 2)
    points = MAPS[shape](np.indices((31, 31)) / 30)
    before, after = (rms(Field.from_nodes(x, wave(x), method=method)(*points) - wave(points))
                     for method in ("Unfiltered", "Adaptive"))
    assert after < before / 20


@pytest.mark.parametrize("shape", ["uniform", "curved"])
def test_axes_may_come_in_any_order_and_direction(shape):
    x, u = dg_data((3, 4, 3), 3, shape)
    expected = Field.from_nodes(x, u)(*x)
    for order in itertools.permutations((-3, -2, -1)):
        def turned(array):
            return np.moveaxis(array, (-3, -2, -1), order)[..., ::-1]

        assert_allclose(Field.from_nodes(turned(x), turned(u))(*turned(x)), turned(expected),
                        atol=1e-11)


@pytest.mark.parametrize("shape", ["uniform", "sheared"])
def test_axes_may_have_different_degrees(shape):
    x = MAPS[shape](boxes((5, 4), [GAUSS(3), GAUSS(5)]))
    assert_allclose(Field.from_nodes(x, x[0] * x[1]).gradient(0.6, 0.7), [0.7, 0.6], atol=1e-10)


def test_pymechs_flat_elements_and_components():
    x, y = MAPS["sheared"](boxes((5, 4), [lobatto(4)] * 2)).swapaxes(2, 3)[:, :, None]
    for coordinates, velocity in ((x, y), (-y, x)), ((x, y, 0 * x), np.stack([-y, x], -1)):
        field = Field.from_nodes(coordinates, velocity)
        assert_allclose(field(x, y), np.stack([-y, x], -1), atol=1e-12)
        assert_allclose(field(0.5, 0.6, quantity="vorticity"), [0, 0, 2], atol=1e-11)
        assert field(0.5, 0.6, quantity="lambda2") == pytest.approx(-1)


def test_floats_with_gauss_nodes_and_a_period():
    x = boxes((8, 8), [GAUSS(3)] * 2) * 2 * np.pi
    field = Field.from_nodes(np.float32(x), np.float32(np.sin(x[0] + x[1])), periodic=True)
    (along_x, along_y), u = field.sample(2)
    assert_allclose(along_x, np.linspace(0, 2 * np.pi, 17), atol=1e-5)
    assert_allclose(u, np.sin(along_x[:, None] + along_y), atol=2e-3)


def test_a_line_may_list_its_ends_first():
    x = MAPS["stretched"](boxes((9,), [lobatto(5)]))[..., [0, 4, 1, 2, 3]]
    assert_allclose(Field.from_nodes(x, wave(x))(inside(1)[0]), wave(inside(1)), atol=1e-6)


@pytest.mark.parametrize("family", [lattice, warp_and_blend])
@pytest.mark.parametrize("shape", ["uniform", "curved"])
@pytest.mark.parametrize("dimension, count, degree", [(2, 5, 2), (2, 5, 3), (2, 5, 7), (3, 2, 2),
                                                      (3, 2, 5)])
def test_a_simplexs_polynomial_is_found_from_nodes_in_any_order(dimension, count, degree, shape,
                                                                family):
    """Data and map are polynomials on the straight simplices, so that the field is exact."""
    def mapped(x):
        return x + (shape == "curved") * 0.1 * np.roll(x, 1, 0) * (x + np.roll(x, 1, 0))

    def polynomial(x):
        return (x[0] - 2 * x[-1] + x[1] / 3)**degree

    weights = np.random.default_rng(degree).permutation(family(dimension, degree))
    x, points = simplices(count, weights), inside(dimension)
    field = Field.from_nodes(mapped(x), polynomial(x), method="Unfiltered")
    assert_allclose(field(*mapped(points)), polynomial(points), atol=1e-10)


def test_the_nodes_made_here_are_those_of_hesthaven_and_warburton():
    """Their Lebesgue constant at degree 6 is 3.70."""
    def monomials(weights):
        return (weights[:, None]**np.rint(6 * lattice(2, 6))).prod(-1)

    cardinal = monomials(lattice(2, 90)) @ np.linalg.inv(monomials(warp_and_blend(2, 6)))
    assert abs(cardinal).sum(1).max() == pytest.approx(3.70, abs=0.01)


def test_projections_on_triangles_gain_accuracy():
    dense, weights = lattice(2, 30), warp_and_blend(2, 4)
    powers = np.rint(4 * lattice(2, 4))
    there, here = ((each[:, None]**powers).prod(-1) for each in (dense, weights))
    u = wave(simplices(8, dense)) @ (here @ np.linalg.pinv(there)).T
    before, after = (rms(Field.from_nodes(simplices(8, weights), u, method=method)(*inside(2))
                         - wave(inside(2))) for method in ("Unfiltered", "Adaptive"))
    assert after < before / 4


def test_each_simplex_may_have_an_order_of_its_own():
    x = nodes.bent(simplices(6, lattice(2, 2)))
    expected, random = Field.from_nodes(x, wave(x))(*inside(2, "curved")), np.random.default_rng(0)
    for _ in range(20):
        y = np.take_along_axis(x, random.random(x.shape[1:]).argsort(1)[None], 2)
        assert_allclose(Field.from_nodes(y, wave(y))(*inside(2, "curved")), expected, atol=1e-12)


def on_a_dome(x):
    return np.array([*x, np.sqrt(4 - x[0]**2 - x[1]**2)])


def test_ten_nodes_in_space_are_told_apart():
    for x, degree in (on_a_dome(simplices(4, lattice(2, 3))), 3), (simplices(2, lattice(3, 2)), 2):
        field = Field.from_nodes(x, wave(x))
        assert x.shape[2] == 10 and max(field.degree) == degree


SQUARES = boxes((4, 4), [lobatto(4)] * 2)
RADAU = (legendre.Legendre.basis(4) + legendre.Legendre.basis(3)).roots()


@pytest.mark.parametrize("x, complaint", [
    (np.moveaxis(SQUARES, 1, -1), "must come first"),
    (np.moveaxis(boxes((9, 9), [GAUSS(3)] * 2), 1, -1), "must come first"),
    (boxes((3,), [GAUSS(3)]).swapaxes(1, 2), "must come first"),
    (simplices(3, lattice(2, 3))[:, :15].swapaxes(1, 2), "must come first"),
    (SQUARES.reshape(2, 4, 4, 4, 4), "must be only one"),
    (SQUARES.reshape(2, 16, 16), "an index for each axis"),
    (boxes((4, 4), [lobatto(6)] * 2).reshape(2, 16, 36), "an index for each axis"),
    (on_a_dome(boxes((4, 4), [lobatto(2)] * 2)).reshape(3, 16, 4), "an index for each axis"),
    (SQUARES[..., [0, 3, 1, 2]], "in the order in which they lie"),
    (boxes((4, 4), [RADAU] * 2), "Radau"), (nodes.bent(boxes((4, 4), [-RADAU[::-1]] * 2)), "Radau"),
    (simplices(3, 0.7 * lattice(2, 2) + 0.1), "nodes that reach"),
    (SQUARES[..., :1, :1], "one node"), (np.where(SQUARES == 1, np.nan, SQUARES), "element 3 is"),
    (SQUARES[0], "one to three arrays"), ((SQUARES[0], SQUARES[1, 1:]), "arrays of one shape"),
    (SQUARES[:, :0], "arrays of one shape"), (SQUARES.reshape(2, -1), "then by node")])
def test_a_doubtful_mesh_is_refused_with_a_remedy(x, complaint):
    with pytest.raises(InputError, match=complaint):
        Field.from_nodes(x, x[0])


@pytest.mark.parametrize("u", [SQUARES, SQUARES[0].ravel(), (SQUARES[0], SQUARES[0, 1:]), (),
                               np.zeros((16, 4, 4, 0))])
def test_values_must_be_shaped_as_the_coordinates(u):
    with pytest.raises(InputError, match="as a tuple"):
        Field.from_nodes(SQUARES, u)
