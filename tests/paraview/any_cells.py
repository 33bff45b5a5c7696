"""A solver's cells of any shape, with their nodes where VTK's own classes put them."""
import itertools

import numpy as np
from paraview import simple
from vtkmodules import vtkCommonDataModel as vtk
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints

from support import add_array, as_source, output_of, point_array

# The dimension, and how many axes a simplex spans.
SHAPES = {"Curve": (1, 1), "Triangle": (2, 2), "Quadrilateral": (2, 1), "Tetra": (3, 3),
          "Hexahedron": (3, 1), "Wedge": (3, 2)}


def wave(x):
    return np.sin(5 * x[..., 0] + 0.3) * np.cos(4 * x[..., 1] - 0.2) * np.cos(3 * x[..., 2])


def _nodes_of(cell):
    nodes = np.reshape(cell.GetParametricCoords(), (-1, 3))
    return cell.GetCellType(), nodes[:cell.GetNumberOfPoints()]


def fixed_cell(name):
    """The type and the reference nodes of a class such as vtkQuadraticWedge."""
    return _nodes_of(getattr(vtk, name)())


def lagrange_cell(shape, order):
    dimension, simplex = SHAPES[shape]
    count = sum(sum(place[:simplex]) <= order
                for place in itertools.product(range(order + 1), repeat=dimension))
    cell = getattr(vtk, "vtkLagrange" + shape)()
    cell.GetPointIds().SetNumberOfIds(count)
    cell.GetPoints().SetNumberOfPoints(count)
    if shape in ("Quadrilateral", "Hexahedron", "Wedge"):
        cell.SetUniformOrderFromNumPoints(count)
    elif shape == "Curve":
        return cell.GetCellType(), np.outer([0, order, *range(1, order)], [1 / order, 0, 0])
    cell.Initialize()
    nodes = np.zeros((count, 3))
    if shape in ("Triangle", "Tetra"):
        for node in range(count):
            index = [0] * (dimension + 1)
            cell.BarycentricIndex(node, index, order)
            nodes[node, :dimension] = index[:dimension]
    else:
        for place in itertools.product(range(order + 1), repeat=dimension):
            if sum(place[:simplex]) <= order:
                nodes[cell.PointIndexFromIJK(*place, *[0] * (3 - dimension)), :dimension] = place
    return cell.GetCellType(), nodes / order


def node_positions(shape, nodes, count, jiggle=0.0):
    """[element][node][3], for the unit square or cube cut into `count` boxes an axis."""
    dimension, simplex = SHAPES[shape]
    boxes = np.indices([count] * dimension).reshape(dimension, -1).T
    shifts = np.random.default_rng(1).uniform(-jiggle, jiggle, [count + 1] * dimension + [3])
    pieces = []
    for axes in itertools.permutations(range(simplex)):
        steps = np.eye(3)
        steps[:simplex] = np.cumsum(np.eye(3)[list(axes)], axis=0)
        x = np.zeros((len(boxes), len(nodes), 3))
        x[..., :dimension] = boxes[:, None] + (nodes @ steps)[:, :dimension]
        if jiggle:  # of simplices alone
            hats = np.c_[1 - nodes.sum(1), nodes[:, :dimension]]
            corners = boxes[:, None] + np.r_[[[0, 0, 0]], steps][:dimension + 1, :dimension]
            moves = shifts[tuple(corners.astype(int).transpose(2, 0, 1))]
            moves[..., :dimension] *= (corners > 0) & (corners < count)
            x[..., :dimension] += hats @ moves[..., :dimension]
        pieces.append(x / count)
    return np.stack(pieces, 1).reshape(-1, len(nodes), 3)


def cell_grid(cell_type, positions, **arrays):
    """Each element gets points of its own. The arrays are [element][node]."""
    count, nodes, _ = positions.shape
    grid, points, cells = vtk.vtkUnstructuredGrid(), vtkPoints(), vtk.vtkCellArray()
    points.SetData(numpy_to_vtk(positions.reshape(-1, 3), deep=True))
    cells.SetData(*(numpy_to_vtkIdTypeArray(np.arange(0, count * nodes + extra, step), deep=True)
                    for extra, step in ((1, nodes), (0, 1))))
    grid.SetPoints(points)
    grid.SetCells(cell_type, cells)
    for name, values in arrays.items():
        add_array(grid.GetPointData(), name, values.reshape(count * nodes, *values.shape[2:]))
    return grid


def projected(field, shape, nodes, degree, place):
    """[element][node]: the L2 projection of a field. `place` maps reference points to positions."""
    dimension, simplex = SHAPES[shape]
    line, line_weights = np.polynomial.legendre.leggauss(degree + 2)
    index = np.indices([len(line)] * dimension).reshape(dimension, -1).T
    points, weights = np.zeros((len(index), 3)), line_weights[index].prod(1)
    points[:, :dimension] = (line[index] + 1) / 2
    for axis in range(1, simplex):
        rest = 1 - points[:, :axis].sum(1)
        points[:, axis] *= rest
        weights *= rest
    powers = np.array([power for power in itertools.product(range(degree + 1), repeat=dimension)
                       if sum(power[:simplex]) <= degree])

    def monomials(at):
        return ((2 * at[:, None, :dimension] - 1) ** powers).prod(2)

    root = np.sqrt(weights)
    matrix = monomials(nodes) @ np.linalg.pinv(root[:, None] * monomials(points)) * root
    return np.einsum("nq,eq...->en...", matrix, field(place(points)), optimize=True)


def wave_and_front(x):
    return wave(x) + np.tanh(24 * (x[..., 1] - 0.5 * x[..., 0] - 0.62))


def gains(source, exact=wave, parts=6):
    """By how much the filter divides the L2 errors of `u` and its gradient.

    The integrals use the midpoint rule, on elements divided `parts` times along an edge.
    """
    pieces = simple.CellSize(Input=simple.SIACFilter(Input=source, SamplesPerElement=parts,
                                                     OutputGrid="Unstructured"))
    cells = output_of(pieces)
    weights = sum(vtk_to_numpy(cells.GetCellData().GetArray(size)) for size in ("Area", "Volume"))
    corners = vtk_to_numpy(cells.GetPoints().GetData())[
        vtk_to_numpy(cells.GetCells().GetConnectivityArray())]
    offsets = vtk_to_numpy(cells.GetCells().GetOffsetsArray())
    centres = np.add.reduceat(corners, offsets[:-1]) / np.diff(offsets)[:, None]
    axes, step = cells.GetCell(0).GetCellDimension(), 1e-7
    shifts = step * np.r_[[[0, 0, 0]], np.eye(3)[:axes], -np.eye(3)[:axes]]
    x = centres + shifts[:, None]
    probed = output_of(simple.SIACProbe(
        Input=source, Destination=as_source(cell_grid(vtk.VTK_VERTEX, x.reshape(-1, 1, 3))),
        KeepUnfiltered=1, ComputeGradient=1))
    weights = weights * point_array(probed, "vtkValidPointMask").reshape(len(x), -1).all(0)

    def slopes(values):
        return (values[1:axes + 1] - values[axes + 1:]) / (2 * step)

    def norm(errors):
        return np.sqrt(np.nansum(weights * errors**2))

    truth, before = exact(x), point_array(probed, "u_unfiltered").reshape(len(x), -1)
    after = point_array(probed, "u")[:len(centres)]
    gradient = point_array(probed, "u_gradient")[:len(centres), :axes].T
    return (norm(before[0] - truth[0]) / norm(after - truth[0]),
            norm(slopes(before - truth)) / norm(gradient - slopes(truth)))
