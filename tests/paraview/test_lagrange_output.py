"""OutputGrid Lagrange, as VTK's own cells and filters see it."""
import numpy as np
import pytest
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

from any_cells import SHAPES, cell_grid, lagrange_cell, node_positions, projected, wave
from command_support import in_an_empty_folder, reopen, save, siac  # noqa: F401
from commands import on_a_screen, run
from dg_files import Cells, Field, box, describe, equispaced, modal
from support import DATA, as_source, output_of, point_array, points_of, rms
from test_any_mesh import bend, solution
from test_hanging_faces import half_refined


def lagrange(data, **settings):
    source = data if hasattr(data, "UpdatePipeline") else as_source(data)
    return simple.SIACFilter(Input=source, OutputGrid="Lagrange", **settings)


def nodes_of(grid):
    return vtk_to_numpy(grid.GetCells().GetConnectivityArray()).reshape(grid.GetNumberOfCells(), -1)


def within_cells(grid):
    """Positions and values of u, by VTK's interpolation at random places in every cell."""
    cell = grid.GetCell(0)
    places = np.random.default_rng(0).dirichlet([1] * 4, 12)[:, :3]
    if cell.GetCellType() in (68, 70, 72):
        places = np.random.default_rng(0).random((12, 3))
    places[:, cell.GetCellDimension():] = 0
    weights = np.zeros((len(places), cell.GetNumberOfPoints()))
    for place, row in zip(places, weights):
        cell.InterpolateFunctions(list(place), row)
    nodes = nodes_of(grid)
    return ((weights @ vtk_to_numpy(grid.GetPoints().GetData())[nodes]).reshape(-1, 3),
            (point_array(grid, "u")[nodes] @ weights.T).ravel())


def curved(shape, count, degree=2):
    return solution(shape, count, degree=degree, move=lambda x: bend(x, SHAPES[shape][0]))


MESHES = {
    "line": lambda: modal(Field.projected(box(24), 2)),
    "squares": lambda: modal(Field.projected(box(16, 12), 3)),
    "quadrilaterals of degree 7": lambda: curved("Quadrilateral", 3, 7),
    "boxes of two sizes": lambda: modal(Field.projected(
        [np.r_[0:0.5:13j, 0.55:1:10j], np.r_[0:1:13j]], 2), rectilinear=True),
    "cubes": lambda: modal(Field.projected(box(8, 8, 7), 2)),
    "halved squares": lambda: solution("Triangle", 16, jiggle=0),
    "curve": lambda: curved("Curve", 16),
    "triangles": lambda: curved("Triangle", 16),
    "quadrilaterals": lambda: curved("Quadrilateral", 8, 4),
    "tetrahedra": lambda: solution("Tetra", 7, degree=1),
    "hexahedra": lambda: curved("Hexahedron", 5),
    "wedges": lambda: solution("Wedge", 8, move=lambda x: x @ [[1, 0, 0], [0.2, 1, 0], [0, 0, 1]])}


@pytest.mark.parametrize("name", MESHES)
def test_vtks_interpolation_keeps_the_gain(name):
    source = as_source(MESHES[name]())
    x, values = within_cells(output_of(lagrange(source)))
    probed = output_of(simple.SIACProbe(Input=source, KeepUnfiltered=1,
                                        Destination=as_source(cell_grid(1, x[:, None]))))
    drawn, filtered, given = (rms(each - wave(x)) for each in (
        values, point_array(probed, "u"), point_array(probed, "u_unfiltered")))
    assert drawn < 1.05 * filtered < given / 1.5


def test_a_gain_of_thousands_stays_one_of_hundreds():
    """The kernel's order, 2k + 1, is beyond that of the cells."""
    field = Field.projected(box(4, 4), 7)
    x, values = within_cells(output_of(lagrange(modal(field))))
    given = field.at(np.linspace(-0.9, 0.9, 10)) - Field.projected(box(4, 4), 14).at(
        np.linspace(-0.9, 0.9, 10))
    assert rms(values - wave(x)) < rms(given) / 100


def volumes(source):
    return vtk_to_numpy(output_of(simple.CellSize(Input=source)).GetCellData().GetArray("Volume"))


def signed_volumes(grid):
    """Of the parallelepiped on each cell's first three edges."""
    cell = grid.GetCell(0)
    ends = [1, 3, 4] if cell.GetCellType() == 72 else [1, 2, 3]
    x = points_of(grid)[nodes_of(grid)]
    return np.linalg.det(x[:, ends] - x[:, :1])


@pytest.mark.parametrize("shape, cells", [("Tetra", 48), ("Hexahedron", 8), ("Wedge", 16)])
@pytest.mark.parametrize("mirror", [1, -1])
def test_cells_are_right_handed_and_share_their_points(shape, cells, mirror):
    shear = [[mirror, 0, 0], [1, 1, 0], [0, 0, 1]]
    smooth = lagrange(solution(shape, 2, move=lambda x: x @ shear))
    grid = output_of(smooth)
    assert (grid.GetNumberOfCells(), grid.GetNumberOfPoints()) == (cells, 9**3)
    assert signed_volumes(grid).min() > 0
    assert volumes(smooth).min() > 0 and volumes(smooth).sum() == pytest.approx(1)
    surface = output_of(simple.IntegrateVariables(Input=simple.ExtractSurface(Input=smooth)))
    assert surface.GetCellData().GetArray("Area").GetValue(0) == pytest.approx(4 + 2 * np.sqrt(2))


def test_oversampled_data_get_the_cells_of_their_true_degree():
    cells = Cells.of(Field.projected(box(4, 3), 3), equispaced(8), patches=True)
    assert output_of(lagrange(cells.grid())).GetCell(0).GetNumberOfPoints() == 6**2


def test_a_mirrored_image_gives_right_handed_cells_in_its_place():
    image = modal(Field.projected(box(3, 4, 2), 1))
    image.SetDirectionMatrix(0, 1, 0, 1, 0, 0, 0, 0, 1)
    cells = output_of(lagrange(image, Method="Compact"))
    samples = output_of(simple.SIACFilter(Input=as_source(image), Method="Compact",
                                          SamplesPerElement=3))
    assert signed_volumes(cells).min() > 0
    assert points_of(cells) == pytest.approx(points_of(samples), abs=1e-14)
    assert (point_array(cells, "u") == point_array(samples, "u")).all()


@pytest.mark.parametrize("shape", ["Quadrilateral", "Hexahedron"])
def test_an_element_beside_finer_ones_stays_one_cell(shape):
    source = half_refined(shape)
    grid = output_of(lagrange(source))
    assert grid.GetNumberOfCells() == output_of(source).GetNumberOfCells()
    x, values = within_cells(grid)
    probed = output_of(simple.SIACProbe(Input=source, KeepUnfiltered=1,
                                        Destination=as_source(cell_grid(1, x[:, None]))))
    smooth = point_array(probed, "u")
    assert rms(values - smooth) < 0.1 * rms(point_array(probed, "u_unfiltered") - smooth)


WITHOUT_THE_PLUGIN = """
import numpy as np
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy
assert not hasattr(simple, "SIACFilter")
data = simple.OpenDataFile("two.vtu")
contour = servermanager.Fetch(simple.Contour(Input=data, ContourBy="u", Isosurfaces=[0.16]))
x = vtk_to_numpy(contour.GetPoints().GetData())
simple.ColorBy(simple.Show(data), ("POINTS", "u"))
picture = simple.Render().SMProxy.CaptureWindow(1).GetPointData().GetScalars()
print(len(x), np.abs(np.linalg.norm(x - 0.5, axis=1) - 0.4).max(),
      len(np.unique(vtk_to_numpy(picture), axis=0)))
"""


def test_saved_hexahedra_open_contour_and_draw_without_the_plugin(tmp_path):
    cell_type, nodes = lagrange_cell("Hexahedron", 2)

    def place(points):
        return bend(node_positions("Hexahedron", points, 4), 3) - 0.1

    save(cell_grid(cell_type, place(nodes), u=projected(
        lambda x: ((x - 0.5)**2).sum(-1), "Hexahedron", nodes, 2, place)), "in.vtu")
    for name, ranks in ("one.vtu", 1), ("two.vtu", 2):
        siac("filter", "in.vtu", "-o", name, "--output-grid", "lagrange", ranks=ranks)
    simple.SaveData("saved.vtk", lagrange(reopen("in.vtu")))
    # Older versions of the format list two of a hexahedron's edges the other way round.
    expected = within_cells(output_of(lagrange(reopen("in.vtu"))))
    for name in "one.vtu", "two.vtu", "saved.vtk":
        for ours, theirs in zip(within_cells(output_of(reopen(name))), expected):
            assert np.sort(ours, axis=0) == pytest.approx(np.sort(theirs, axis=0), abs=1e-9), name
    (tmp_path / "look.py").write_text(WITHOUT_THE_PLUGIN)
    printed = run(*on_a_screen(), "pvpython", "--disable-registry", "look.py", PV_PLUGIN_PATH="")
    points, distance, colours = map(float, printed.split()[-3:])
    assert points > 500 and distance < 0.005 and colours > 30


@pytest.mark.parametrize("sample", ["fenicsx/cylinder/u.pvd", "dealii/lagrange-hex-q2.vtu",
                                    "modal/sine-1d.vti"])
def test_the_output_is_not_taken_for_dg_data(sample):
    siac("filter", DATA / sample, "-o", "once.vtu", "--output-grid", "lagrange")
    assert "own output" in siac("filter", "once.vtu", "-o", "twice.vtu", "--output-grid",
                                "lagrange")


def test_hints_on_ignored_samples_and_on_ringing():
    save(describe(modal(Field.projected(box(4, 4), 8)), Degree=8), "in.vti")
    printed = siac("filter", "in.vti", "-o", "out.vtu", "--output-grid", "lagrange",
                   "--samples-per-element", 3)
    assert "SamplesPerElement is ignored" in printed and "overshoot a shock" in printed
    assert output_of(reopen("out.vtu")).GetNumberOfPoints() == 41**2
