"""Meshes as solvers hold them, x[element, node...], made with NumPy alone."""
import itertools

import numpy as np
from numpy.polynomial import Polynomial, legendre


def lobatto(n):
    return np.r_[-1, legendre.Legendre.basis(n - 1).deriv().roots(), 1]


FAMILIES = {"equispaced": lambda n: np.linspace(-1, 1, n), "Lobatto": lobatto,
            "Gauss": lambda n: legendre.leggauss(n)[0],
            "Chebyshev-Lobatto": lambda n: -np.cos(np.pi * np.arange(n) / (n - 1)),
            "Chebyshev": lambda n: -np.cos(np.pi * (np.arange(n) + 0.5) / n),
            "midpoints": lambda n: (2 * np.arange(n) + 1) / n - 1}


def bent(x):
    """A smooth map of the unit square or cube that curves every element."""
    return np.array([x[i] + 0.05 * np.sin(3 * x[i - 1] + 2 * x[i] + i) for i in range(len(x))])


MAPS = {"uniform": lambda x: x, "stretched": lambda x: x * (1 + x) / 2, "curved": bent,
        "sheared": lambda x: x + 0.3 * np.roll(x, 1, 0)}


def boxes(elements, nodes):
    """x[axis, e, i, j, ...] on the unit square or cube, from the nodes along each axis."""
    corners = np.indices(elements).reshape(len(elements), -1, *[1] * len(elements))
    within = np.array(np.meshgrid(*nodes, indexing="ij"))[:, None]
    return ((corners + (within + 1) / 2).T / elements).T


def lattice(dimension, degree):
    """The barycentric coordinates of a simplex's equispaced nodes."""
    return np.array([index for index in itertools.product(range(degree + 1), repeat=dimension + 1)
                     if sum(index) == degree]) / degree


def _face_shift(weights, corners, degree, alpha):
    even = np.linspace(-1, 1, degree + 1)
    warp = Polynomial.fit(even, lobatto(degree + 1) - even, degree) // Polynomial([1, 0, -1])
    return sum(2 * weights[:, [a]] * weights[:, [b]] * warp(weights[:, [a]] - weights[:, [b]])
               * (1 + (alpha * weights[:, [c]])**2) * (corners[a] - corners[b])
               for a, b, c in [(0, 1, 2), (1, 2, 0), (2, 0, 1)])


# The blending parameters of their codes, from degree 1 on.
ALPHAS = {2: [0, 0, 1.4152, 0.1001, 0.2751, 0.98, 1.0999, 1.2832, 1.3648, 1.4773],
          3: [0, 0, 0, 0.1002, 1.1332, 1.5608, 1.3413, 1.2577, 1.1603, 1.10153]}


def warp_and_blend(dimension, degree):
    """The barycentric coordinates of the nodes of Hesthaven and Warburton's codes."""
    even, corners = lattice(dimension, degree), np.eye(dimension + 1)
    alpha = ALPHAS[dimension][degree - 1]
    if dimension == 2:
        return even + _face_shift(even, corners, degree, alpha)
    shift = np.zeros_like(even)
    for apex in range(4):
        face, height = np.delete(range(4), apex), even[:, [apex]]
        on_face = _face_shift(even[:, face], corners[face], degree, alpha)
        blend = (even[:, face] / np.maximum(even[:, face] + height / 2, 1e-30)).prod(1)[:, None]
        shift = np.where(height == 0, on_face, shift + (1 + (alpha * height)**2) * blend * on_face)
    return even + shift


def simplices(count, barycentric, jitter=0.2):
    """x[axis, e, node] on the unit square or cube, cut into irregular simplices."""
    dimension = barycentric.shape[1] - 1
    vertices = np.moveaxis(np.indices([count + 1] * dimension), 0, -1).astype(float)
    inner = (vertices > 0) & (vertices < count)
    vertices += jitter * inner * np.random.default_rng(1).uniform(-1, 1, vertices.shape)
    paths = np.array([np.cumsum([[0] * dimension, *steps], 0)
                      for steps in itertools.permutations(np.eye(dimension, dtype=int))])
    indices = np.indices([count] * dimension).reshape(dimension, -1).T[:, None, None] + paths
    corners = vertices[tuple(np.moveaxis(indices, -1, 0))].reshape(-1, dimension + 1, dimension)
    return np.einsum("nc,ecd->den", barycentric, corners) / count


def moved(values, nodes, to):
    """The same polynomials at other nodes, along the last axes."""
    for old, new in zip(nodes, to):
        matrix = legendre.legvander(new, len(old) - 1) @ np.linalg.inv(
            legendre.legvander(old, len(old) - 1))
        values = np.tensordot(values, matrix, (-len(nodes), 1))
    return values
