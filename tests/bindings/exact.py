"""DG data of exact fields, made with NumPy alone."""
import numpy as np
from numpy.polynomial import legendre


def project(function, bounds, elements, degree):
    """Legendre coefficients c[i, j, a, b], or c[i, j, n, a, b] if the function returns a list."""
    nodes, weights = legendre.leggauss(degree + 4)
    moments = legendre.legvander(nodes, degree) * weights[:, None] * (np.arange(degree + 1) + 0.5)
    axes = []
    for given, count in zip(bounds, elements):
        edges = np.linspace(*given, count + 1) if len(given) == 2 else np.array(given)
        axes.append((edges[:-1, None] + np.diff(edges)[:, None] * (nodes + 1) / 2).ravel())
    values = function(*np.meshgrid(*axes, indexing="ij"))
    values = np.stack(values, -1) if isinstance(values, list) else values
    values = values.reshape([n for count in elements for n in (count, len(nodes))]
                            + list(values.shape[len(axes):]))
    for axis in range(len(axes)):
        values = np.tensordot(values, moments, (axis + 1, 0))
    return values


def quadrilaterals(nx, ny):
    """The points and cells of the unit square, with four points for each cell."""
    corners = np.stack(np.meshgrid(range(nx), range(ny)), -1).reshape(-1, 1, 2)
    points = ((corners + [[0, 0], [1, 0], [1, 1], [0, 1]]) / [nx, ny]).reshape(-1, 2)
    return points, np.arange(len(points)).reshape(-1, 4)


def rms(values):
    return np.sqrt(np.mean(np.square(values)))
