"""DifferentialFilter on every kind of dataset."""
import numpy as np
import pytest
from paraview import simple
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkFiltersCore import vtkAppendFilter

from support import DATA, add_array, as_source, output_of, point_array, points_of

RADIUS = 0.1


def image(shape, spacing, **fields):
    dataset = model.vtkImageData()
    dataset.SetDimensions(shape)
    dataset.SetSpacing(spacing)
    return with_fields(dataset, **fields)


def rectilinear(*axes, **fields):
    grid = model.vtkRectilinearGrid()
    grid.SetDimensions([len(axis) for axis in axes])
    for name, axis in zip("XYZ", axes):
        getattr(grid, f"Set{name}Coordinates")(numpy_to_vtk(np.array(axis, float), deep=True))
    return with_fields(grid, **fields)


def with_fields(dataset, **fields):
    for name, formula in fields.items():
        add_array(dataset.GetPointData(), name, formula(*points_of(dataset).T))
    return dataset


def noise(x, y, z):
    return np.random.default_rng(0).normal(size=len(x))


def points_from(coordinates):
    points = vtkPoints()
    points.SetData(numpy_to_vtk(np.array(coordinates, float), deep=True))
    return points


def structured(dataset):
    grid = model.vtkStructuredGrid()
    grid.SetDimensions(dataset.GetDimensions())
    grid.SetPoints(points_from(points_of(dataset)))
    grid.GetPointData().ShallowCopy(dataset.GetPointData())
    return grid


def unstructured(*datasets):
    append = vtkAppendFilter()
    append.SetOutputPointsPrecision(append.DOUBLE_PRECISION)
    for dataset in datasets:
        append.AddInputData(dataset)
    append.Update()
    return append.GetOutput()


def filtered(data, **properties):
    source = as_source(data) if isinstance(data, model.vtkDataObject) else data
    return output_of(simple.DifferentialFilter(Input=source, **{"Radius": RADIUS, **properties}))


def average(data, **properties):
    return point_array(filtered(data, **properties), "u_average")


def gain(*waves):
    """G on a Fourier mode, for multilinear elements: each wave is a wavenumber and a spacing."""
    return 1 / (1 + sum(6 * (RADIUS / h)**2 * (1 - np.cos(k * h)) / (2 + np.cos(k * h))
                        for k, h in waves))


@pytest.mark.parametrize("extra", [0, 1], ids=["distinct ends", "repeated ends"])
@pytest.mark.parametrize("order", [0, 2])
def test_transfer_function_on_a_periodic_image(extra, order):
    def wave(x, y, z):
        return np.sin(2 * np.pi * x + 4 * np.pi * z + 0.3)

    output = filtered(image((16 + extra, 1, 20 + extra), (1 / 16, 1, 1 / 20), u=wave),
                      PeriodicX=1, PeriodicY=1, PeriodicZ=1, DeconvolutionOrder=order)
    u = point_array(output, "u")
    g = gain((2 * np.pi, 1 / 16), (4 * np.pi, 1 / 20))
    lost = (1 - g)**(order + 1)
    for name, factor in (("average", g), ("deconvolved", 1 - lost), ("fluctuation", lost)):
        np.testing.assert_allclose(point_array(output, f"u_{name}"), factor * u, atol=1e-13)


def test_periodic_ends_can_be_stated_and_doubt_is_reported(messages):
    data = image((16, 1, 1), (1 / 16, 1, 1), u=lambda x, y, z: np.cos(2 * np.pi * (x + 1 / 32)),
                 v=lambda x, y, z: np.sin(2 * np.pi * (x + 1 / 32)))
    filtered(data, PeriodicX=1)
    assert "Set PeriodicEnds" in messages.take()
    filtered(data, PeriodicX=1, PeriodicEnds="Repeated")
    assert '"v" differ by up to' in messages.take()
    np.testing.assert_allclose(average(data, PeriodicX=1, PeriodicEnds="Distinct"),
                               gain((2 * np.pi, 1 / 16)) * point_array(data, "u"), atol=1e-13)


@pytest.mark.parametrize("boundary", ["Keep Values", "Zero", "Natural"])
def test_every_kind_of_grid_gives_one_answer(boundary):
    turned = image((6, 5, 4), (0.1, -0.2, 0.3), u=noise)
    turned.SetDirectionMatrix(0.6, -0.8, 0, 0.8, 0.6, 0, 0, 0, 1)
    sheared = image((6, 5, 4), (0.1, 0.2, 0.3), u=noise)
    sheared.SetDirectionMatrix(1, 0.5, 0, 0, 1, 0, 0, 0, 1)
    stretched = rectilinear([0, 0.1, 0.3, 0.7], [1, 0.9, 0.5, 0.4, 0], [0, 0.2, 0.3], u=noise)
    for data in (turned, sheared, stretched, image((1, 7, 5), (1, 0.1, 0.2), u=noise)):
        expected = average(data, Boundary=boundary)
        assert np.abs(expected - point_array(data, "u")).max() > 0.1
        for copy in (structured(data), unstructured(data)):
            np.testing.assert_allclose(average(copy, Boundary=boundary), expected, atol=1e-12)


def test_a_channel_is_periodic_along_its_even_axis(messages):
    def wave(x, y, z):
        return np.sin(2 * np.pi * x + 1)

    channel = rectilinear(np.arange(8) / 8, [0, 0.1, 0.5, 1], [0], u=wave, v=lambda x, y, z: y)
    np.testing.assert_allclose(average(channel, PeriodicX=1, Boundary="Natural"),
                               gain((2 * np.pi, 1 / 8)) * point_array(channel, "u"), atol=1e-13)
    assert filtered(channel, PeriodicY=1).GetNumberOfPoints() == 0
    assert "period is unknown" in messages.take()


@pytest.mark.parametrize("strips", [False, True])
def test_a_spherical_harmonic_is_damped_by_its_eigenvalue(strips):
    sphere = simple.Sphere(Radius=1, ThetaResolution=60, PhiResolution=40)
    source = simple.Calculator(Input=simple.TriangleStrips(sphere) if strips else sphere,
                               ResultArrayName="u", Function="coordsX*coordsZ")
    output = filtered(source, Radius=0.5, Arrays=["u"])
    np.testing.assert_allclose(point_array(output, "u_average"),
                               point_array(output, "u") / (1 + 6 * 0.5**2), atol=2e-3)
    assert not output.GetPointData().HasArray("Normals_average")


def test_a_polyline_is_a_curve():
    source = simple.Calculator(Input=simple.Line(Point1=[0, 0, 0], Point2=[0.6, 0, 0.8],
                                                 Resolution=20),
                               ResultArrayName="u", Function="sin(3.14159265359*coordsX/0.6)")
    np.testing.assert_allclose(average(source),
                               gain((np.pi, 1 / 20)) * point_array(output_of(source), "u"),
                               atol=1e-6)


def test_quadratic_cells_keep_a_harmonic_quadratic():
    cells = simple.Tetrahedralize(as_source(image((4, 4, 4), (0.3, 0.3, 0.3))))
    mesh = simple.TimeRelaxationSolverOnMesh(Input=cells, Degree=2,
                                             InitialCondition="x*x - y*y + x*z")
    data = model.vtkUnstructuredGrid()
    data.DeepCopy(output_of(mesh, 0.0))
    assert data.GetCellType(0) == model.VTK_QUADRATIC_TETRA
    np.testing.assert_allclose(average(data), point_array(data, "u"), atol=1e-12)


def test_defaults_take_every_floating_array_and_leave_the_input_alone():
    data = image((9, 9, 1), (0.1, 0.4, 1), u=noise, label=lambda x, y, z: (10 * x).astype(int),
                 v=lambda *at: np.stack([noise(*at), 2 * noise(*at)], 1).astype(np.float32))
    output = filtered(data, Radius=0)
    assert data.GetPointData().GetNumberOfArrays() == 3
    assert data.GetFieldData().GetNumberOfArrays() == 0
    assert output.GetPointData().GetNumberOfArrays() == 9
    assert output.GetFieldData().GetArray("SIAC_Radius").GetValue(0) == pytest.approx(0.2)
    np.testing.assert_allclose(point_array(output, "v_average"),
                               np.outer(point_array(output, "u_average"), [1, 2]), atol=1e-6)
    assert filtered(data, Arrays=["label"]).GetPointData().HasArray("label_average")


def test_the_factor_outlives_a_time_step_but_not_a_mesh():
    def plane(width, scale):
        return image((131, 131, 1), (width, 0.1, 1), u=lambda *at: scale * noise(*at))

    source = as_source(unstructured(plane(0.1, 1)))
    proxy = simple.DifferentialFilter(Input=source, Radius=RADIUS)
    first = point_array(output_of(proxy), "u_average")
    algorithm = proxy.GetClientSideObject()
    progress = []
    algorithm.AddObserver("ProgressEvent", lambda *_: progress.append(algorithm.GetProgress()))

    def rerun(dataset):
        """The average, and whether matrices were assembled: that is the first of the progress."""
        progress.clear()
        source.GetClientSideObject().SetOutput(unstructured(dataset))
        source.MarkModified(source.SMProxy)
        return point_array(output_of(proxy), "u_average"), any(0 < at < 0.3 for at in progress)

    result, assembled = rerun(plane(0.1, 2))
    assert not assembled
    np.testing.assert_allclose(result, 2 * first)
    wider = plane(0.2, 1)
    result, assembled = rerun(wider)
    assert assembled
    np.testing.assert_allclose(result, average(wider), atol=1e-12)
    proxy.Radius = 0.3
    np.testing.assert_allclose(point_array(output_of(proxy), "u_average"),
                               average(wider, Radius=0.3), atol=1e-12)


def test_a_subset_downstream_is_cut_from_the_whole_answer():
    def fluctuation(extent):
        proxy = simple.DifferentialFilter(Input=simple.Wavelet(WholeExtent=[0, 9, 0, 9, 0, 0]))
        return point_array(output_of(simple.ExtractSubset(Input=proxy, VOI=extent)),
                           "RTData_fluctuation")

    whole = fluctuation([0, 9, 0, 9, 0, 0]).reshape(10, 10)
    np.testing.assert_array_equal(fluctuation([2, 5, 3, 7, 0, 0]), whole[3:8, 2:6].ravel())


def test_blanked_cells_are_outside_the_mesh():
    data = image((8, 1, 1), (0.1, 1, 1), u=lambda *at: np.where(at[0] < 0.55, noise(*at), np.nan))
    add_array(data.GetCellData(), "vtkGhostType", np.array([0] * 5 + [32] * 2, np.uint8))
    np.testing.assert_allclose(average(data)[:6], average(image((6, 1, 1), (0.1, 1, 1), u=noise)))


def test_one_block_is_filtered_and_several_are_refused(messages):
    data = image((5, 5, 1), (0.1, 0.1, 1), u=noise)
    block = filtered(simple.GroupDatasets(Input=[as_source(data)])).GetBlock(0)
    np.testing.assert_array_equal(point_array(block, "u_average"), average(data))
    assert data.GetPointData().GetNumberOfArrays() == 1
    both = simple.GroupDatasets(Input=[as_source(data), as_source(unstructured(data))])
    assert filtered(both).GetNumberOfPoints() == 0
    assert "Merge Blocks" in messages.take()


def test_a_seam_is_reported(messages):
    halves = [image((6, 6, 1), (0.1, 0.1, 1), u=noise) for _ in range(2)]
    halves[1].SetOrigin(0.5, 0, 0)
    assert filtered(unstructured(*halves)).GetNumberOfPoints() == 72
    assert "6 points lie on top of others" in messages.take()


@pytest.mark.parametrize("layers", [1, 2])
def test_hanging_nodes_are_reported(layers, messages):
    coarse = image((3, 3, layers), (0.2, 0.2, 0.2), u=noise)
    fine = image((3, 5, 2 * layers - 1), (0.1, 0.1, 0.1), u=noise)
    fine.SetOrigin(0.4, 0, 0)
    assert filtered(simple.CleantoGrid(as_source(unstructured(coarse, fine)))).GetNumberOfPoints()
    assert "hanging nodes" in messages.take()


def test_the_remedy_for_a_clip_through_points_works(messages):
    clip = simple.Clip(Input=simple.Wavelet())
    clip.ClipType.Normal = [1, 0.3, 0.2]
    cells = simple.Tetrahedralize(clip)
    assert filtered(cells).GetNumberOfPoints() == 0
    assert "degenerate" in messages.take()
    merged = simple.CleantoGrid(Input=cells, Tolerance=1e-6)
    solid = simple.Threshold(Input=simple.CellSize(Input=merged), Scalars=["CELLS", "Volume"],
                             ThresholdMethod="Above Upper Threshold", UpperThreshold=1e-9)
    assert filtered(solid).GetPointData().HasArray("RTData_average")


def one_cell(cell_type, coordinates):
    grid = model.vtkUnstructuredGrid()
    grid.SetPoints(points_from(coordinates))
    grid.InsertNextCell(cell_type, len(coordinates), range(len(coordinates)))
    return with_fields(grid, u=noise)


def line(**fields):
    return image((5, 1, 1), (1, 1, 1), **fields)


SQUARE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
REFUSALS = {
    "Tetrahedralize": (lambda: one_cell(model.VTK_PYRAMID, SQUARE + [(0, 0, 1)]), {}),
    "degenerate": (lambda: one_cell(model.VTK_TETRA, SQUARE), {}),
    "Lagrange quadrilateral with 9": (
        lambda: simple.OpenDataFile(str(DATA / "fenicsx/q2/u.pvd")), {}),
    "Delaunay": (lambda: one_cell(model.VTK_POLY_VERTEX, SQUARE), {}),
    "use the SIAC filter": (lambda: simple.OpenDataFile(str(DATA / "dealii/legacy-q1.vtk")), {}),
    "do not share": (lambda: simple.OpenDataFile(str(DATA / "dealii/patches-q2.vtu")), {}),
    "Clean to Grid": (lambda: simple.Shrink(as_source(line(u=noise))), {}),
    "Cell Data to Point Data": (lambda: simple.PointDatatoCellData(as_source(line(u=noise))), {}),
    'named "w"': (lambda: line(u=noise), {"Arrays": ["w"]}),
    "node 2 is nan": (lambda: line(u=lambda x, y, z: np.where(x == 2, np.nan, x)), {}),
    "Radius is -1": (lambda: line(u=noise), {"Radius": -1}),
    "order is -1": (lambda: line(u=noise), {"DeconvolutionOrder": -1}),
}


@pytest.mark.parametrize("text", REFUSALS)
def test_bad_input_gets_a_message_and_no_output(text, messages):
    make, properties = REFUSALS[text]
    assert filtered(make(), **properties).GetNumberOfPoints() == 0
    assert text in messages.take()
