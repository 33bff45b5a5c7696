"""The output at hanging faces, as ParaView's own filters see it."""
import numpy as np
import pytest
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

from any_cells import SHAPES, cell_grid, lagrange_cell, node_positions, projected
from support import as_source, external_sample, output_of, point_array, points_of


def distance_squared(x):
    return ((x[..., :2] - [0.47, 0.52]) ** 2).sum(-1) + (x[..., 2] > 0) * (x[..., 2] - 0.45) ** 2


def half_refined(shape):
    """The unit square or cube, with twice as many boxes an axis beyond x = 0.5."""
    cell_type, nodes = lagrange_cell(shape, 2)
    kept = [side * (node_positions(shape, nodes, count).mean(1)[:, 0] - 0.5) > 0
            for side, count in ((-1, 4), (1, 8))]

    def place(points):
        return np.concatenate([node_positions(shape, points, count)[chosen]
                               for count, chosen in zip((4, 8), kept)])

    values = projected(lambda x: np.sin(3 * distance_squared(x)), shape, nodes, 2, place)
    return as_source(cell_grid(cell_type, place(nodes), u=values))


def sizes(source, name):
    return vtk_to_numpy(output_of(simple.CellSize(Input=source)).GetCellData().GetArray(name))


def open_edges(surface):
    return simple.FeatureEdges(Input=surface, FeatureEdges=0, NonManifoldEdges=0)


@pytest.mark.parametrize("shape", ["Triangle", "Quadrilateral", "Tetra", "Hexahedron", "Wedge"])
def test_the_boundary_is_the_inputs_and_contours_are_closed(shape):
    smooth = simple.SIACFilter(Input=half_refined(shape), SamplesPerElement=3)
    surface = simple.ExtractSurface(Input=smooth)
    contour = simple.Contour(Input=smooth, ContourBy=["POINTS", "u"], Isosurfaces=[0.3])
    assert output_of(contour).GetNumberOfCells() > 20
    if SHAPES[shape][0] == 2:
        assert sizes(open_edges(surface), "Length").sum() == pytest.approx(4)
        ends = vtk_to_numpy(output_of(contour).GetLines().GetConnectivityArray())
        assert (np.bincount(ends) == 2).all()
    else:
        volumes = sizes(smooth, "Volume")
        assert volumes.min() > 0 and volumes.sum() == pytest.approx(1)
        assert sizes(surface, "Area").sum() == pytest.approx(6)
        assert output_of(open_edges(contour)).GetNumberOfCells() == 0


def test_a_mesh_that_dealii_refined_has_no_inner_boundary():
    source = simple.OpenDataFile(external_sample("meshes/dealii-refined-hex-q2.vtu"))
    smooth = simple.SIACFilter(Input=source)
    assert sizes(simple.ExtractSurface(Input=smooth), "Area").sum() == pytest.approx(6)
    assert sizes(smooth, "Volume").sum() == pytest.approx(1)
    output = output_of(smooth)
    assert len(np.unique(points_of(output).round(6), axis=0)) == len(point_array(output, "u"))
