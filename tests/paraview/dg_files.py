"""DG fields in NumPy, and the datasets that solvers would write for them."""
import itertools
from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial import legendre
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkPoints, vtkStringArray
from vtkmodules.vtkCommonDataModel import (vtkCellArray, vtkImageData, vtkMultiBlockDataSet,
                                           vtkRectilinearGrid, vtkUnstructuredGrid)

from support import add_array, as_source, output_of, point_array

LINEAR_TYPES = {1: 3, 2: 9, 3: 12}
LAGRANGE_TYPES = {1: 68, 2: 70, 3: 72}


def equispaced(count):
    return np.linspace(-1, 1, count)


def gauss(count):
    return legendre.leggauss(count)[0]


def lobatto(count):
    return np.r_[-1, legendre.Legendre.basis(count - 1).deriv().roots(), 1]


def midpoints(count):
    return (2 * np.arange(count) + 1) / count - 1


def box(*counts):
    """The edges of a uniform mesh whose axes all differ."""
    return [np.linspace(-0.25 * axis, 1 - 0.375 * axis, n + 1) for axis, n in enumerate(counts)]


def wave(x, y=0, z=0):
    return np.sin(5 * x + 0.3) * np.cos(4 * y - 0.2) * np.cos(3 * z)


def x_fastest(values, dimension):
    """From [i, j, k, a, b, c] to [element, node or mode]."""
    order = [*reversed(range(dimension)), *reversed(range(dimension, 2 * dimension))]
    return values.transpose(order).reshape(np.prod(values.shape[:dimension]), -1)


def along_modes(matrix, values, dimension):
    for _ in range(dimension):
        values = np.tensordot(values, matrix, ([dimension], [1]))
    return values


def coordinates(edges, nodes):
    """One array [i, j, k, a, b, c] for each axis."""
    dimension = len(edges)
    shaped = []
    for axis, x in enumerate(edges):
        shape = np.ones(2 * dimension, int)
        shape[[axis, dimension + axis]] = len(x) - 1, len(nodes)
        shaped.append((x[:-1, None] + np.diff(x)[:, None] * (nodes + 1) / 2).reshape(shape))
    return np.broadcast_arrays(*shaped)


@dataclass
class Field:
    edges: list
    modes: np.ndarray  # Legendre coefficients, [i, j, k, a, b, c]

    @classmethod
    def projected(cls, edges, degree, function=wave):
        nodes, weights = legendre.leggauss(degree + 4)
        matrix = legendre.legvander(nodes, degree).T * weights
        matrix *= np.arange(degree + 1)[:, None] + 0.5
        return cls(edges, along_modes(matrix, function(*coordinates(edges, nodes)), len(edges)))

    @classmethod
    def random(cls, edges, degree, seed=1):
        shape = [len(x) - 1 for x in edges] + [degree + 1] * len(edges)
        modes = np.random.default_rng(seed).standard_normal(shape)
        # They lie on a slope, or the jumps would be as large as the field and draw a warning.
        counts = shape[:len(edges)]
        step = 8 * (degree + 1) / max(counts)
        modes[(..., *[0] * len(edges))] += step * np.indices(counts).sum(0)
        for linear in np.eye(len(edges), dtype=int)[:len(edges) * (degree > 0)]:
            modes[(..., *linear)] += step / 2
        return cls(edges, modes)

    @property
    def dimension(self):
        return len(self.edges)

    @property
    def degree(self):
        return self.modes.shape[-1] - 1

    def at(self, nodes):
        return along_modes(legendre.legvander(nodes, self.degree), self.modes, self.dimension)

    def tuples(self, basis="Legendre"):
        n = np.arange(self.degree + 1)
        nodal = {"Gauss Nodes": gauss, "Lobatto Nodes": lobatto, "Equispaced Nodes": equispaced}
        if basis in nodal:
            return x_fastest(self.at(nodal[basis](len(n))), self.dimension)
        if basis == "Monomial":
            nodes = gauss(len(n))
            matrix = np.linalg.solve((nodes[:, None] / 2)**n, legendre.legvander(nodes, n[-1]))
        else:
            norms = {"Legendre": n**0, "Orthonormal Legendre": n + 0.5, "Unit Legendre": 2 * n + 1}
            matrix = np.diag(norms[basis]**-0.5)
        return x_fastest(along_modes(matrix, self.modes, self.dimension), self.dimension)

    def part(self, *ranges):
        """The elements from first to end along the leading axes."""
        edges = [x[first:end + 1] for x, (first, end) in zip(self.edges, ranges)]
        return Field(edges + self.edges[len(ranges):],
                     self.modes[tuple(slice(*each) for each in ranges)])


def structured(edges, arrays, at_points=False, rectilinear=False):
    """An image or a rectilinear grid with one tuple for each element."""
    axes = [(x[1:] + x[:-1]) / 2 if at_points else x for x in edges]
    axes += [np.zeros(1)] * (3 - len(edges))
    grid = vtkRectilinearGrid() if rectilinear else vtkImageData()
    grid.SetDimensions([len(x) for x in axes])
    if rectilinear:
        for name, x in zip("XYZ", axes):
            getattr(grid, f"Set{name}Coordinates")(numpy_to_vtk(x, deep=True))
    else:
        grid.SetOrigin([x[0] for x in axes])
        grid.SetSpacing([(x[-1] - x[0]) / (len(x) - 1) for x in edges] + [1] * (3 - len(edges)))
    for name, values in arrays.items():
        add_array(grid.GetPointData() if at_points else grid.GetCellData(), name, values)
    return grid


def modal(field, basis="Legendre", **options):
    return structured(field.edges, {"u": field.tuples(basis)}, **options)


def samples(field, count):
    """Edges and values of `count` small cells to an element along each axis."""
    dimension = field.dimension
    order = [index for axis in reversed(range(dimension)) for index in (axis, dimension + axis)]
    edges = [np.interp(np.arange((len(x) - 1) * count + 1) / count, np.arange(len(x)), x)
             for x in field.edges]
    return edges, field.at(midpoints(count)).transpose(order).ravel()


def describe(dataset, **entries):
    """Adds SIAC_ field data."""
    for name, value in entries.items():
        if isinstance(value, str):
            text = vtkStringArray()
            text.SetName("SIAC_" + name)
            text.InsertNextValue(value)
            dataset.GetFieldData().AddArray(text)
        else:
            add_array(dataset.GetFieldData(), "SIAC_" + name, np.atleast_1d(value))
    return dataset


def blocks(*datasets):
    composite = vtkMultiBlockDataSet()
    for index, dataset in enumerate(datasets):
        composite.SetBlock(index, dataset)
    return composite


@dataclass
class Cells:
    points: np.ndarray
    cells: np.ndarray  # [cell, point]
    cell_type: int
    values: np.ndarray

    @classmethod
    def of(cls, field, nodes, patches=False, cell_type=None, directions=(0, 1, 2)):
        """One high-order cell for each element, or a patch of linear ones."""
        dimension, count = field.dimension, len(nodes)
        values = x_fastest(field.at(nodes), dimension)
        points = np.zeros((values.size, 3))
        for direction, x in zip(directions, coordinates(field.edges, nodes)):
            points[:, direction] = x_fastest(x, dimension).ravel()
        local = np.arange(count**dimension)[None]
        if patches:
            lattice = local.reshape([count] * dimension)
            corners = [lattice[tuple(slice(side, count - 1 + side) for side in sides)].ravel()
                       for sides in itertools.product((0, 1), repeat=dimension)]
            local = np.stack(corners, 1)[:, [0, 1, 3, 2, 4, 5, 7, 6][:2**dimension]]
        cells = local + values.shape[1] * np.arange(len(values))[:, None, None]
        cell_type = cell_type or (LINEAR_TYPES if patches else LAGRANGE_TYPES)[dimension]
        return cls(points, cells.reshape(-1, local.shape[1]), cell_type, values.ravel())

    def shuffled(self):
        """With cells and points in any order, and each cell's points too."""
        rng = np.random.default_rng(2)
        order = rng.permutation(len(self.points))
        cells = rng.permuted(rng.permutation(np.argsort(order)[self.cells]), axis=1)
        return Cells(self.points[order], cells, self.cell_type, self.values[order])

    def merged(self):
        _, first, index = np.unique(self.points.round(9), axis=0, return_index=True,
                                    return_inverse=True)
        return Cells(self.points[first], index[self.cells], self.cell_type, self.values[first])

    def with_cells(self, kept):
        return replace(self, cells=self.cells[kept])

    def __add__(self, other):
        return Cells(np.r_[self.points, other.points],
                     np.r_[self.cells, other.cells + len(self.points)], self.cell_type,
                     np.r_[self.values, other.values])

    def grid(self, dtype=float, index=np.int64, name="u"):
        points = vtkPoints()
        points.SetData(numpy_to_vtk(self.points.astype(dtype), deep=True))
        offsets = np.arange(len(self.cells) + 1) * self.cells.shape[1]
        cells = vtkCellArray()
        cells.SetData(*(numpy_to_vtk(x.astype(index), deep=True)
                        for x in (offsets, self.cells.ravel())))
        grid = vtkUnstructuredGrid()
        grid.SetPoints(points)
        grid.SetCells(self.cell_type, cells)
        if name:
            add_array(grid.GetPointData(), name, self.values.astype(dtype))
        return grid


def filtered(data, **settings):
    """The output for a dataset or a proxy. Compact is linear, and never warns of rough data."""
    source = data if hasattr(data, "UpdatePipeline") else as_source(data)
    return output_of(simple.SIACFilter(Input=source, **{"Method": "Compact", **settings}))


def array_names(dataset):
    arrays = dataset.GetPointData()
    return [arrays.GetArrayName(index) for index in range(arrays.GetNumberOfArrays())]


def assert_reads_as(field, data, tolerance=1e-11, name="u", **settings):
    """The data must filter to what the field's own Legendre coefficients do."""
    uneven = any(np.ptp(np.diff(x)) > 1e-6 for x in field.edges)
    expected = filtered(modal(field, rectilinear=uneven))
    actual = filtered(data, **settings)
    assert actual.GetNumberOfPoints() == expected.GetNumberOfPoints()
    values = point_array(expected, "u")
    assert np.abs(point_array(actual, name) - values).max() <= tolerance * np.abs(values).max()
    return actual


def assert_refused(data, messages, *words, **settings):
    output = filtered(data, **settings)
    shown = messages.take()
    assert shown.count("ERROR") == 1, shown
    for word in words:
        assert word in shown
    assert output.GetNumberOfPoints() == 0
