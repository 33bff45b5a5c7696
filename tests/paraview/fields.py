"""Exact fields, and modal DG data made from them with NumPy alone."""
import numpy as np
from numpy.polynomial import legendre
from paraview import simple
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkImageData, vtkPolyData
from vtkmodules.util.numpy_support import numpy_to_vtk

from support import DATA, add_array, as_source


def sample_field(points, component=None):
    """The field of data/fenicsx and data/dealii: u, or a component of deal.II's velocity."""
    x, y, z = np.transpose(points)
    phase = 0.3 if component is None else 1.3 + component
    return np.sin(5 * x + phase) * np.cos(4 * y - 0.2) * np.cos(3 * z)


def open_sample(name):
    return simple.OpenDataFile(str(DATA / name))


def project(function, edges, degree):
    """Legendre tensor coefficients of function(x[, y[, z]]), one row an element.

    The function returns an array, or a list of arrays for a vector.
    """
    nodes, weights = legendre.leggauss(degree + 4)
    moments = legendre.legvander(nodes, degree) * weights[:, None] * (np.arange(degree + 1) + 0.5)
    axes = [(e[:-1, None] + np.diff(e)[:, None] * (nodes + 1) / 2).ravel() for e in edges]
    grids = np.meshgrid(*axes[::-1], indexing="ij")[::-1]
    values = np.reshape(function(*grids), [-1] + [n for e in edges[::-1]
                                                  for n in (len(e) - 1, len(nodes))])
    for done in range(len(edges)):  # each turns an axis's nodes into its modes, at the end
        values = np.tensordot(values, moments, (2 + done, 0))
    values = np.moveaxis(values, 0, len(edges))
    return values.reshape(np.prod([len(e) - 1 for e in edges]), -1)


def uniform_edges(elements, lengths=(1, 1, 1)):
    return [np.linspace(0, length, n + 1) for n, length in zip(elements, lengths)]


def modal_image(arrays, edges, degree, frame_axes=(0, 1, 2)):
    """An image with cell data projected from {name: function}, its axes along the given ones."""
    dimensions, origin, spacing = [1, 1, 1], [0, 0, 0], [1, 1, 1]
    for axis, e in zip(frame_axes, edges):
        dimensions[axis], origin[axis], spacing[axis] = len(e), e[0], e[1] - e[0]
    image = vtkImageData()
    image.SetDimensions(dimensions)
    image.SetOrigin(origin)
    image.SetSpacing(spacing)
    for name, function in arrays.items():
        add_array(image.GetCellData(), name, project(function, edges, degree))
    add_array(image.GetFieldData(), "SIAC_Degree", np.array([degree], dtype=np.int32))
    return image


def modal_source(arrays, edges, degree):
    return as_source(modal_image(arrays, edges, degree))


def point_source(coordinates):
    points = vtkPoints()
    points.SetData(numpy_to_vtk(np.array(coordinates, dtype=float), deep=True))
    cloud = vtkPolyData()
    cloud.SetPoints(points)
    return as_source(cloud)
