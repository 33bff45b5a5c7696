"""A smooth 3D wave, as modes and as a solver's cells, and a way to time work on it."""
import sys
import time
from pathlib import Path

import numpy as np
from numpy.polynomial import legendre
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import (VTK_LAGRANGE_HEXAHEDRON, vtkCellArray,
                                           vtkLagrangeHexahedron, vtkUnstructuredGrid)

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "paraview"))
from fields import modal_image, project, uniform_edges  # noqa: E402
from support import add_array  # noqa: E402


def least_seconds(works, runs):
    """The works take turns, so that all meet the same load on the machine."""
    least = dict.fromkeys(works, np.inf)
    for _ in range(runs):
        for name, work in works.items():
            start = time.perf_counter()
            work()
            least[name] = min(least[name], time.perf_counter() - start)
    return least


def line_of_modes(elements, degree):
    """A wave that is as well resolved as at degree 2, so that every mode is well above rounding."""
    wavenumber = 6 if degree <= 2 else elements * degree / 5
    return project(lambda x: np.sin(wavenumber * x + 1), uniform_edges((elements,)), degree)


def modes(elements, degree=2):
    line = line_of_modes(elements, degree)
    return np.einsum("ai,bj,ck->abcijk", line, line, line)


def modal_grid(elements, degree=2):
    image = modal_image({}, uniform_edges((elements,) * 3), degree)
    add_array(image.GetCellData(), "u", modes(elements, degree).reshape(elements ** 3, -1))
    return image


def _lobatto_lattice(degree):
    """The nodes in [-1, 1], and each of a Lagrange hexahedron's places among them."""
    nodes = np.array([-1, *np.sort(legendre.Legendre.basis(degree).deriv().roots()), 1])
    places = np.zeros(((degree + 1) ** 3, 3), dtype=int)
    for ijk in np.ndindex((degree + 1,) * 3):
        places[vtkLagrangeHexahedron.PointIndexFromIJK(*ijk, (degree,) * 3)] = ijk
    return nodes, places


def lobatto_nodes(degree):
    """In the unit cube, in VTK's order."""
    nodes, places = _lobatto_lattice(degree)
    return (nodes[places] + 1) / 2


def lobatto_cells(elements, degree=2):
    """Lagrange hexahedra with points of their own. Up to degree 2 the nodes are evenly spaced."""
    nodes, places = _lobatto_lattice(degree)
    corners = np.indices((elements,) * 3).reshape(3, -1).T[:, ::-1]
    positions = ((corners[:, None] + (nodes[places] + 1) / 2) / elements).reshape(-1, 3)
    points, cells, grid = vtkPoints(), vtkCellArray(), vtkUnstructuredGrid()
    points.SetData(numpy_to_vtk(positions, deep=True))
    cells.SetData(len(places), numpy_to_vtkIdTypeArray(np.arange(len(positions)), deep=True))
    grid.SetPoints(points)
    grid.SetCells(VTK_LAGRANGE_HEXAHEDRON, cells)
    line = line_of_modes(elements, degree) @ legendre.legvander(nodes, degree).T
    x, y, z = (line[:, along] for along in places.T)
    add_array(grid.GetPointData(), "u", np.einsum("an,bn,cn->abcn", z, y, x).ravel())
    return grid
